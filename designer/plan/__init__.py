"""Layouts turned into racks, aisles and a travel network in real coordinates."""

from designer.plan.allocator import keep_scratch_memory

keep_scratch_memory()
