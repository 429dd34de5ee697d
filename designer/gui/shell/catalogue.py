"""All that the search box can find in a window."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice

from PySide6.QtWidgets import QComboBox, QMenu, QWidget

from designer.gui.docks.parameters import Parameters
from designer.gui.history.codes import CodeLayer
from designer.gui.shell.search import Found, commands_in
from designer.gui.workspace import Workspace
from designer.model.errors import InputError
from designer.plan.locations.code_book import UNKNOWN

_MOST_CODES = 6
# What else the trade calls these parameters.
_OTHER_NAMES = {
    "operations.cost_per_hour": ("wages", "hourly pay", "labour rate", "labor rate", "labor cost"),
    "operations.moves_per_day": ("throughput", "volume", "demand"),
    "operations.hours_per_day": ("shifts", "shift length"),
    "operations.speed": ("forklift speed", "travel speed"),
    "truck.speed_loaded": ("forklift speed", "travel speed"),
    "truck.speed_empty": ("forklift speed", "travel speed"),
    "truck": ("forklift type", "truck type"),
    "racks.levels": ("tiers",),
    "building.clear_height": ("ceiling height", "roof height", "headroom"),
    "building.door_apron": ("dock apron",),
    "units": ("metric", "imperial", "meters"),
}


def catalogue(
    window: Workspace, parameters: Parameters, edit: Callable[[str], None]
) -> list[Found]:
    menus = [action.menu() for action in window.menuBar().actions()]
    commands = [each for menu in menus if isinstance(menu, QMenu) for each in commands_in(menu)]
    return [*_parameters(parameters, edit), *commands, *_panels(window)]


def _parameters(parameters: Parameters, edit: Callable[[str], None]) -> Iterator[Found]:
    for section in parameters.sections:
        available = section.available_keys()
        steps = parameters.steps_of(section)
        place = f"{steps[0].value if steps else 'Selection'} › {section.title}"
        for key, control in section.controls.items():
            if name := section.name_of(key):
                words = f"{control.toolTip()} {key}"
                others = (*_OTHER_NAMES.get(key, ()), *_choices_in(control))
                yield Found(name, place, partial(edit, key), words, key in available, others)


def _choices_in(control: QWidget) -> list[str]:
    if not isinstance(control, QComboBox):
        return []
    return [control.itemText(number) for number in range(control.count())]


def _panels(window: Workspace) -> Iterator[Found]:
    panels = window.panels
    for panel, name in panels.names.items():
        place = f"Panels › {panels.tab_of(panel).value}"
        show = partial(window.show_panel, panel)
        yield Found(name.text(), place, show, is_available=panels.applies(panel))


def locations(codes: CodeLayer, query: str) -> list[Found]:
    """The location with this code, however it is spelt, and the first few that start with it."""
    if not any(map(str.isdigit, query)):  # Spelling every code is slow on a large site.
        return []
    try:
        book = codes.book
    except InputError:
        return []
    start, entry = query.casefold(), book.find([query])[0]
    exact = [] if entry == UNKNOWN else [book.codes[entry]]
    begun = islice((code for code in book.codes if code.casefold().startswith(start)), _MOST_CODES)
    return [
        Found(code, "Location", partial(codes.point_out, code), query)
        for code in dict.fromkeys([*exact, *begun])
    ]
