"""How a check names several aisles."""

import designer
from tests.histories import store


def test_a_range_does_not_run_from_named_aisles_into_numbered_ones():
    design = store(locations={"aisle_names": list("ABCDEFG")}, truck={"top_lift": 2})
    assert "aisles A to G and 8 to 12 cannot be reached" in designer.evaluate(design).warnings[0]
