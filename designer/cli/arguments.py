"""The commands and their flags."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

from designer.advice.search.spec import FAMILIES, SearchSpec
from designer.cli import commands, designs, exports, fleet, history, importing, tables
from designer.export.scales import SHEETS
from designer.model.equipment import PALLETS
from designer.model.errors import InputError
from designer.model.patterns import FANS
from designer.model.presets import PRESETS
from designer.simulation.run import Settings
from designer.version import version


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


class _PrintVersion(argparse.Action):
    """Unlike argparse's own action, it finds the version only when that is asked for."""

    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> NoReturn:
        print(version())
        parser.exit()


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="aisle-designer",
        usage="aisle-designer [FILE]\n       aisle-designer COMMAND ...",
        description="Exact forklift travel in pallet warehouses. No command opens the window.",
    )
    parser.add_argument("--version", action=_PrintVersion, nargs=0, help="show the version")
    subparsers = parser.add_subparsers(metavar="COMMAND", required=True, prog="aisle-designer")

    def command(
        run: Callable[[argparse.Namespace], None], reads_layout: bool = True
    ) -> argparse.ArgumentParser:
        sub = subparsers.add_parser(
            run.__name__.rstrip("_"), help=run.__doc__, description=run.__doc__, allow_abbrev=False
        )
        sub.set_defaults(run=run)
        if reads_layout:
            sub.add_argument("file", type=Path, metavar="FILE", help="a layout file")
        sub.add_argument("--json", action="store_true", help="print unrounded numbers as JSON")
        return sub

    _new_flags(command(commands.new, reads_layout=False))
    command(commands.evaluate)
    _simulate_flags(command(commands.simulate))
    fleet.fleet_flags(command(fleet.fleet))
    _optimize_flags(command(designs.optimize))
    _advise_flags(command(designs.advise))
    _systems_flags(command(designs.systems))
    tables.distances_flags(command(tables.distances))
    tables.demand_flags(command(tables.demand, reads_layout=False))
    history.replay_flags(command(history.replay))
    importing.import_flags(command(importing.import_, reads_layout=False))
    _export_flags(command(exports.export))
    reporting = command(exports.report, reads_layout=False)
    reporting.add_argument("files", type=Path, nargs="+", metavar="FILE", help="layout files")
    _out(reporting)
    _out(command(exports.figures, reads_layout=False))
    return parser


def _out(sub: argparse.ArgumentParser) -> None:
    sub.add_argument("out", type=Path, metavar="OUT", help="the file to write")


def _export_flags(sub: argparse.ArgumentParser) -> None:
    _out(sub)
    sub.add_argument(
        "--view",
        type=str.lower,
        choices=["plan", "section", "3d"],
        default="plan",
        help="(default: plan)",
    )
    sub.add_argument("--turn", type=float, metavar="DEG", help="3d: from the front (default: 30)")
    sub.add_argument("--tilt", type=float, metavar="DEG", help="3d: above the floor (default: 32)")
    spellings = {name.lower(): name for name in SHEETS}
    sub.add_argument(
        "--sheet",
        type=lambda name: spellings.get(name.lower(), name),
        choices=list(SHEETS),
        help="(default: A3, or Tabloid for feet)",
    )
    sub.add_argument("--orientation", choices=["auto", "landscape", "portrait"], default="auto")
    sub.add_argument("--scale", help="like 1:500 or 1in=20ft (default: the largest that fits)")
    sub.add_argument("--heat", choices=["distance", "traffic", "waiting"], help="add a heat map")
    sub.add_argument("--route", action="store_true", help="add a sample route")
    sub.add_argument("--underlay", action="store_true", help="add the layout's underlay")
    sub.add_argument(
        "--change-from",
        metavar="TODAY",
        help="show the change from this layout file, or from the pinned design of this name",
    )
    sub.add_argument("--pixels", type=int, default=3000, metavar="N", help="width of a PNG")


def _new_flags(sub: argparse.ArgumentParser) -> None:
    sub.add_argument(
        "preset",
        type=lambda name: name.upper() if len(name) == 1 else name.lower(),
        choices=[*PRESETS, *FANS],
        help="one of the paper's layouts, or an angled pattern",
    )
    _out(sub)
    sub.add_argument("--units", type=str.lower, choices=["m", "ft", "pallet"], default="m")
    sub.add_argument("--name", help="the design's name (default: that of its kind)")
    for flag, (_key, letter, meaning) in commands.NEW_FLAGS.items():
        sub.add_argument(f"--{flag}", dest=flag, metavar=letter, help=meaning)
    sub.add_argument(
        "--positions", nargs="*", metavar="SHARE", help="inserted cross aisles, like 0.3 0.6"
    )
    sub.add_argument("--force", action="store_true", help="replace OUT if it exists")


def _simulate_flags(sub: argparse.ArgumentParser) -> None:
    sub.add_argument("--cycles", metavar="N", help=f"cycles to run (default: {Settings.cycles:,})")
    sub.add_argument(
        "--precision", metavar="P", help="stop when the 95%% margin is P percent of the mean"
    )
    sub.add_argument("--seed", type=int, default=Settings.seed, metavar="S", help="(default: 1)")
    sub.add_argument(
        "--window", type=int, default=1, metavar="K", help="take the nearest of K waiting picks"
    )


def _optimize_flags(sub: argparse.ArgumentParser) -> None:
    capacity = sub.add_mutually_exclusive_group()
    capacity.add_argument("--total-length", metavar="T", help="picking length (default: FILE's)")
    capacity.add_argument("--pallets", metavar="N", help="pallet positions, on all levels")
    sub.add_argument(
        "--objective",
        type=str.lower,
        choices=["dual", "single", "work", "cost", "time", "distance"],
        help="what to minimise (default: FILE's choice, else work with a history, else dual)",
    )
    sub.add_argument(
        "--families",
        metavar="LIST",
        help=f"all, or any of {','.join(FAMILIES)} (default: {','.join(SearchSpec().families)})",
    )
    sub.add_argument(
        "--dock-aisle", action="store_true", help="has no effect: accepted for older scripts"
    )
    part = sub.add_mutually_exclusive_group()
    part.add_argument(
        "--block", metavar="NAME", help="the block to redesign (default: the largest)"
    )
    part.add_argument(
        "--area",
        nargs=4,
        metavar=("X1", "Y1", "X2", "Y2"),
        help="redesign the blocks, rows and aisles between these two corners",
    )
    _write_flag(sub)
    sub.add_argument("--max-width", metavar="W", help="greatest width (default: the building's)")
    sub.add_argument("--max-depth", metavar="D", help="greatest depth (default: the building's)")


def _write_flag(sub: argparse.ArgumentParser) -> None:
    sub.add_argument("--write", type=Path, metavar="DIR", help="save each design in this folder")


def _advise_flags(sub: argparse.ArgumentParser) -> None:
    sub.add_argument("--move-doors", action="store_true", help="doors may move or change roles")
    _write_flag(sub)


def _systems_flags(sub: argparse.ArgumentParser) -> None:
    sub.add_argument(
        "--pallet", type=str.lower, choices=list(PALLETS), help="(default: as FILE's racks suit)"
    )
    sub.add_argument("--clear-height", metavar="H", help="(default: the building's, or else 10 m)")
    _write_flag(sub)
