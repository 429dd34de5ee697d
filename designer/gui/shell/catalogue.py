"""All that the search box can find in a window."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice

from PySide6.QtWidgets import QMenu

from designer.gui.docks.parameters import Parameters
from designer.gui.history.codes import CodeLayer
from designer.gui.shell.search import Found, commands_in
from designer.gui.workspace import Workspace
from designer.model.errors import InputError
from designer.plan.locations.code_book import UNKNOWN

_MOST_CODES = 6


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
                yield Found(name, place, partial(edit, key), words, key in available)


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
