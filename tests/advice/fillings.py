"""A whole site filled with one given kind of aisles and racks."""

from designer.advice.filling.rooms import rooms_of
from designer.advice.filling.whole_outline import cleared, ground_of, laid_out


def filled_outline(site, filling):
    ground = ground_of(cleared(site), site)
    return laid_out(ground, rooms_of(ground.plan), filling)
