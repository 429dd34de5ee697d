"""The choice of what to minimise, and the colours that follow from it."""

from PySide6.QtCore import Qt

from designer.gui.document.state import Document
from designer.gui.widgets.basics import Choice, Tone
from designer.work.objective import minimising, objective_of, objectives_for
from designer.work.summary import BUILDING, BUILDING_AREA, MOVES_A_DAY, Figure

_TIP = "The headline, the best mark, the live plot, the advice and the report all go by this."
# Where less is not plainly better, a change is shown without praise or blame.
_NEUTRAL = {"dual_saving", "empty_share", "labour.moves_per_truck_hour", MOVES_A_DAY.key} | {
    figure.key for figure in (*BUILDING, BUILDING_AREA)
}


class MinimiseChoice(Choice):
    """It shows the name of the headline figure. A choice is one undo step, and is saved."""

    def __init__(self, document: Document) -> None:
        super().__init__({}, "Minimise")
        self._document = document
        self.setToolTip(f"What to minimise. {_TIP}")
        self.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
        self.activated.connect(self._save)
        for signal in (document.changed, document.settled):
            signal.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        if self._document.is_dragging:
            return
        layout = self._document.layout
        figures = {each: each.figure(layout) for each in objectives_for(layout)}
        self.offer({each: figure.label for each, figure in figures.items()})
        for number, figure in enumerate(figures.values()):
            self.setItemData(number, figure.meaning, Qt.ItemDataRole.ToolTipRole)
        self.choose(objective_of(layout))

    def _save(self) -> None:
        chosen = self.value
        self._document.apply("Choose What to Minimise", lambda layout: minimising(layout, chosen))


def tone_of(document: Document, figure: Figure) -> Tone:
    """For the latest edit's change in a figure. It has a colour only if the headline agrees."""
    before, after = document.change_in(figure.value) or (0, 0)
    if before == after:
        return "muted"
    old, new = document.change_in(objective_of(document.layout).score) or (0, 0)
    verdict: Tone = "muted" if abs(new - old) <= 1e-9 * old else "good" if new < old else "bad"
    if figure.key == "pallet_positions" and after < before:
        # Shorter trips may only mean fewer racks, so the loss always stands out.
        return "plain" if verdict == "good" else "bad"
    agrees = figure.key not in _NEUTRAL and (after < before) == (new < old)
    return verdict if agrees else "muted"
