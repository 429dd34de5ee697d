"""Commands that explain the program and its figures."""

from functools import partial

from designer.gui.dialogs.manual import show_manual
from designer.gui.dialogs.working import WorkingDialog
from designer.gui.widgets.actions import Command, Entries, Keys
from designer.gui.widgets.basics import ask
from designer.gui.workspace import Workspace
from designer.version import name_and_version


def help_commands(window: Workspace) -> Entries:
    def about() -> None:
        ask(
            window,
            f"{name_and_version()}\n\nExact forklift travel in pallet "
            "warehouses, after Pohl, Meller and Gue's analysis of dual-command operations.",
        )

    return [
        Command("manual", "&Manual", partial(show_manual, window), ["F1", Keys.HelpContents]),
        Command("keys", "Mouse and &Keys", partial(show_manual, window, "reference/editing")),
        Command("working", "&How Is This Computed?", partial(window.open_dialog, WorkingDialog)),
        Command("about", "&About", about),
    ]
