"""The site's racks are those of most imported rows."""

import pytest

from designer.importing.found import Found
from designer.importing.site import blank_site, imported_into, without_racks
from designer.model import edits
from designer.model.rack_rows import RackRow
from designer.plan.build import drawable_plan

LISTED = {"levels": 4, "beam_length": 2.7, "pallets_per_bay": 3, "upright_width": 0.1}
LISTED |= {"pallet_width": 0.9}
DRAWN = {"beam_length": 2.8, "pallets_per_bay": 2}


def found(*kinds):
    return Found(
        tuple(
            RackRow(start=(0, 6 * n), end=(28.1, 6 * n), depth=2.6, **keys)
            for n, keys in enumerate(kinds)
        )
    )


def test_the_commonest_racks_become_the_sites_and_no_row_changes():
    blank, rows = blank_site(), found({}, LISTED, LISTED | {"levels": 6}, LISTED)
    site = imported_into(blank, rows).layout
    assert (site.racks.levels, site.racks.beam_length, site.rack_rows[1].levels) == (4, 2.7, None)
    assert list(map(site.racks_of, site.rack_rows)) == list(map(blank.racks_of, rows.rows))
    assert drawable_plan(site).racks.positions == 2 * (28 + 30 * (4 + 6 + 4))


@pytest.mark.parametrize(("own", "levels"), [({}, 4), ({"racks.levels": 5}, 5)])
def test_a_list_takes_over_from_a_plan_but_not_from_the_designer(own, levels):
    drawn = imported_into(blank_site(), found(DRAWN, DRAWN)).layout
    assert drawn.racks.beam_length == 2.8
    site = imported_into(without_racks(edits.changed(drawn, own)), found(LISTED, LISTED)).layout
    assert site.racks.levels == levels
