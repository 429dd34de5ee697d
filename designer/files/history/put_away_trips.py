"""A receipt's pallets share a number, as an order's picks do, but go to the racks one at a time."""

import numpy as np

from designer.files.history.dates import SECONDS_A_DAY
from designer.files.history.questions import Answer, Question
from designer.files.history.trip_columns import FEWEST_PAIRS, ROUND_TRIP
from designer.files.history.trips import Moments
from designer.model.errors import quoted
from designer.model.geometry import Flags, Ints
from designer.work.records import NONE, in_order_of_appearance

PUT_AWAY_TRIPS = {True: "Each is a trip", False: "Together, by number"}


def sharing_a_trip(trip: Ints, is_put_away: Flags) -> Flags:
    """The put-aways whose trip has another. A lone one stays with its picks, as a dual cycle."""
    is_sharing: Flags = is_put_away & (np.bincount(trip, is_put_away)[trip] > 1)
    return is_sharing


def ask_about_put_aways(
    heading: str, trip: Ints, is_sharing: Flags, moments: Moments, may_part: bool
) -> Question | None:
    """If `may_part`, put-aways that lie a round trip apart are first taken to go alone."""
    trip, day, second = trip[is_sharing], moments.day[is_sharing], moments.second[is_sharing]
    if len(trip) - len(np.unique(trip)) < FEWEST_PAIRS:
        return None
    trip, time = trip[second != NONE], (day * SECONDS_A_DAY + second)[second != NONE]
    order = np.lexsort((time, trip))
    gaps = np.diff(time[order])[np.diff(trip[order]) == 0]
    gap = float(np.median(gaps)) if len(gaps) else 0.0
    is_alone = may_part and gap >= ROUND_TRIP
    apart = f", and lie about {gap / 60:.0f} minutes apart" if gap >= ROUND_TRIP else ""
    taken = "Each was taken as a trip of its own" if is_alone else "They were taken as one trip"
    return Question(
        "put_aways_alone",
        f"Several put-aways share one {quoted(heading)}{apart}. Whole pallets go one at a time. "
        f"{taken}.",
        [
            Answer(f"Put-aways: {PUT_AWAY_TRIPS[each].lower()}", {"put_aways_alone": each})
            for each in (is_alone, not is_alone)
        ],
    )


def parted(trip: Ints, names: list[str], is_alone: Flags, rows: Ints) -> tuple[Ints, list[str]]:
    """The trips and their names, once the lines that go alone have each become one."""
    first, apart = in_order_of_appearance(np.where(is_alone, -1 - rows, trip))
    leaders = zip(trip[first].tolist(), is_alone[first].tolist(), rows[first].tolist(), strict=True)
    return apart, [f"{names[n]}, row {row}" if alone else names[n] for n, alone, row in leaders]
