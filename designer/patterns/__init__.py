"""Blocks and drawn aisles, turned into plain aisles and rack runs."""
