"""Commands that open the lessons, and choose their wording."""

from functools import partial
from pathlib import Path

from designer.export.exporting import export_handout
from designer.files.safe_write import write_atomically
from designer.gui.document import storage
from designer.gui.document.file_keeper import choose_file, choose_target, finish_typing
from designer.gui.training.classroom import TOPICS, Classroom
from designer.gui.widgets.actions import Command, Entries
from designer.gui.widgets.basics import ask
from designer.gui.workspace import Workspace
from designer.model.errors import InputError
from designer.training.wording import BUILT_IN, Wording

_SETTING = "wording"


def lesson_commands(window: Workspace) -> Entries:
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
        window.open_dialog(
            lambda *_: Classroom(window.document.committed, say, window.exporter, topic)
        )

    def handout() -> None:
        say = wording()
        write = partial(export_handout, window.document.committed, say)
        window.exporter.export("Handout", ".pdf", write)

    def copy_wording() -> None:
        if path := choose_target(window, "Save a Copy", "lessons", "Wording", ".toml"):
            try:
                write_atomically(path, BUILT_IN.read_bytes())
            except InputError as error:
                ask(window, str(error))

    def choose_wording() -> None:
        if path := choose_file(window, "Choose Wording", "Wording (*.toml)"):
            try:
                Wording(path)
            except InputError as error:
                ask(window, str(error))
                return
            storage.settings().setValue(_SETTING, str(path))
            window.say(f"Lessons now use {path.name}")

    english = Wording()

    def lesson(number: int, topic: str) -> Command:
        text = f"&{number}  {english(f'{topic}.title')}"
        keys, icon = (["F11"], "lesson") if number == 1 else ([], "")
        return Command(f"learn_{topic}", text, partial(teach, topic), keys, icon)

    return [
        *(lesson(number, topic) for number, topic in enumerate(TOPICS, 1)),
        None,
        Command("handout", "Export &Handout…", handout),
        None,
        Command("copy_wording", "&Save a Copy of the Wording…", copy_wording),
        Command("own_wording", "&Use My Own Wording…", choose_wording),
        Command(
            "english", "Use the &Built-in Wording", lambda: storage.settings().remove(_SETTING)
        ),
    ]
