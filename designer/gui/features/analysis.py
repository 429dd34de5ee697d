"""Commands that compare the design with others, and check its figures."""

from designer.gui.document.commands import pin_design
from designer.gui.widgets.actions import Command, Entries
from designer.gui.workspace import Workspace


def comparison_commands(window: Workspace) -> Entries:
    document = window.document

    # The searches are slow to load, so the window opens without these dialogs.
    def find_best() -> None:
        from designer.gui.dialogs.best_design import BestDesignDialog

        window.open_dialog(BestDesignDialog)

    def compare_systems() -> None:
        from designer.gui.dialogs.systems import SystemsDialog

        window.open_dialog(SystemsDialog)

    def pin() -> None:
        pin_design(document)
        window.show_panel(window.panels.compare)

    return [
        Command(
            "best",
            "Be&st Design…",
            find_best,
            ["Ctrl+B"],
            "best",
            "Search for the best design at a capacity",
            enabled=lambda: not document.plan.lacks,
        ),
        Command(
            "systems",
            "Compare Storage S&ystems…",
            compare_systems,
            icon="section",
            enabled=lambda: document.committed.doors or document.committed.pd_points,
        ),
        Command("pin", "&Pin to Compare", pin, ["Ctrl+D"], "pin"),
    ]


def simulation_commands(window: Workspace) -> Entries:
    simulation = window.panels.simulation

    def verify() -> None:
        window.show_panel(simulation)
        simulation.start()

    return [
        Command("verify", "&Verify", verify, ["F5"], "verify", "Check the numbers by simulation"),
        Command("cancel", "&Cancel Simulation", simulation.cancel, ["Shift+F5"]),
    ]
