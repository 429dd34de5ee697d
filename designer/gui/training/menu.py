"""The Learn menu, and the trainer's choice of wording."""

from functools import partial
from pathlib import Path

from designer.export.exporting import export_handout
from designer.files.safe_write import write_atomically
from designer.gui.document import storage
from designer.gui.document.file_keeper import choose_file, choose_target, finish_typing
from designer.gui.training.classroom import TOPICS, Classroom
from designer.gui.widgets.actions import Command, Menu
from designer.gui.widgets.basics import ask
from designer.gui.workspace import Workspace
from designer.model.errors import InputError
from designer.training.wording import BUILT_IN, Wording

_SETTING = "wording"


def learn_menu(window: Workspace) -> Menu:
    def wording() -> Wording:
        """Read afresh each time, so that a trainer sees an edit at once."""
        finish_typing()
        try:
            own = str(storage.settings().value(_SETTING, ""))
            return Wording(Path(own) if own else None)
        except InputError as error:
            ask(window, f"{error}\n\nThe built-in wording is used for now.")
            return Wording()

    def teach(topic: str) -> None:
        say = wording()
        window.run_dialog(Classroom(window.document.committed, say, window.exporter, topic))

    def handout() -> None:
        say = wording()
        window.exporter.export(
            "Handout", ".pdf", partial(export_handout, window.document.committed, say)
        )

    def choose_wording(saving: bool) -> None:
        try:
            if saving and (
                path := choose_target(window, "Save a Copy", "lessons", "Wording", ".toml")
            ):
                write_atomically(path, BUILT_IN.read_bytes())
            elif not saving and (path := choose_file(window, "Choose Wording", "Wording (*.toml)")):
                Wording(path)
                storage.settings().setValue(_SETTING, str(path))
                window.report.say(f"Lessons now use {path.name}")
        except InputError as error:
            ask(window, str(error))

    english = Wording()
    topics = [
        Command(
            f"learn_{key}",
            f"&{number}  {english(f'{key}.title')}",
            partial(teach, key),
            ["F11"] if number == 1 else [],
        )
        for number, key in enumerate(TOPICS, 1)
    ]
    return Menu(
        "&Learn",
        [
            *topics,
            None,
            Command("handout", "Export &Handout…", handout),
            None,
            Command("copy_wording", "&Save a Copy of the Wording…", partial(choose_wording, True)),
            Command("own_wording", "&Use My Own Wording…", partial(choose_wording, False)),
            Command(
                "english", "Use the &Built-in Wording", lambda: storage.settings().remove(_SETTING)
            ),
        ],
    )
