"""A day of a design's fleet, made ready to be watched."""

from dataclasses import dataclass

import numpy as np

from designer.drawing.fleet import FleetPicture
from designer.model.geometry import Floats
from designer.model.progress import Progress, part_of
from designer.model.units import counted
from designer.simulation.fleet.fleet import Sizes
from designer.simulation.fleet.playback import Doing, Playback
from designer.work.fleet.model import FleetModel

_STEPS_IN_A_DAY = 160


@dataclass(frozen=True, eq=False)
class Showing:
    """`busy` and `waiting` are shares of the trucks, at even steps through the day."""

    model: FleetModel
    sizes: Sizes
    picture: FleetPicture
    busy: Floats
    waiting: Floats

    @staticmethod
    def of(model: FleetModel, sizes: Sizes | None, progress: Progress) -> "Showing":
        """With no `sizes`, it has the fewest trucks that meet the design's target."""
        target = model.layout.operations.wait_target
        if not sizes:
            peak = model.fleet.fewest(target, part_of(progress, 0, 2))
            sizes = model.fleet.worth_running(peak, lambda _: progress(0.5))
        playback = model.playback(sizes, part_of(progress, 1, 2))
        playback.at(0)  # It builds its index now, and not in the window's first frame.
        run, holdups = playback.run, playback.holdups
        busy = _mean_count(run.starts, run.ends, playback.seconds) / sum(sizes)
        waiting = _mean_count(holdups.start, holdups.end, playback.seconds) / sum(sizes)
        return Showing(model, sizes, FleetPicture(model.cycles.routed, playback), busy, waiting)

    @property
    def playback(self) -> Playback:
        return self.picture.playback

    @property
    def names(self) -> list[str]:
        """What each kind is called in the key."""
        if len(self.sizes) == 1:
            return ["On a job"]
        kinds = zip(self.model.kinds, self.sizes, strict=True)
        return [f"{name[:40]}: {count}" for name, count in kinds]

    def clock_text(self, second: float) -> str:
        """The time of day if the hours are a history's, and otherwise since work began."""
        minutes, seconds = divmod(int(second), 60)
        hours, minutes = divmod(minutes, 60)
        if (first_hour := self.model.day.first_hour) is not None:
            return f"{(first_hour + hours) % 24:02}:{minutes:02}:{seconds:02}"
        return f"{hours}:{minutes:02}:{seconds:02}"

    def waiting_at(self, second: float) -> int:
        return int(np.count_nonzero(self.playback.at(second).doing == Doing.WAITING))

    def moves_text(self, second: float) -> str:
        done, queue = self.playback.done_at(second), self.playback.queue_at(second)
        overtime = ", in overtime" if second > self.model.fleet.seconds else ""
        return f"{counted(done, 'move')} done, {queue:,} not yet started{overtime}"


def _mean_count(starts: Floats, ends: Floats, seconds: float) -> Floats:
    """How many of these spans of time are under way, on average in each step of the day."""
    marks = np.linspace(0, seconds, _STEPS_IN_A_DAY + 1)

    def time_since(moments: Floats) -> Floats:
        moments = np.sort(moments)
        passed = np.searchsorted(moments, marks)
        total: Floats = passed * marks - np.append(0, np.cumsum(moments))[passed]
        return total

    return np.diff(time_since(starts) - time_since(ends)) / np.diff(marks)
