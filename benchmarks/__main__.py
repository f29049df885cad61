"""The commands of the benchmarks. Without a command, the arguments are the names of tables."""

from __future__ import annotations

import os
import platform
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Collection, Iterable
from pathlib import Path

from sage.version import version

from . import compare, exports
from .ablation import internals
from .ablation.needs import Ablation
from .ablation.trials import Trials
from .case import Case, import_everything
from .measure import Row
from .tables import TABLES, cases_in


def _print_table(rows: Iterable[Row]) -> list[Row]:
    """Print the rows in Markdown as they come, and return those below the header."""
    printed: list[Row] = []
    for row in rows:
        print("|", " | ".join(map(str, row)), "|", flush=True)
        if not printed:
            print("|---" * len(row) + "|")
        printed.append(row)
    return printed[1:]


def _check_names(kind: str, names: Iterable[str], known: Collection[str]) -> None:
    for name in names:
        if name not in known:
            sys.exit(f"there is no {kind} {name!r}; the {kind}s are {', '.join(known)}")


def _chosen_cases(tables: Collection[str], arguments: Namespace) -> list[Case]:
    """Return the cases of these tables that the options ``--long`` and ``--match`` leave."""
    _check_names("table", tables, TABLES)
    cases = [case for case in cases_in(tables) if arguments.match in case.name]
    cases = [case for case in cases if arguments.long or not case.is_long]
    if not cases:
        sys.exit("no case is left to run; see --match and --long")
    return cases


def print_tables(arguments: Namespace) -> None:
    _check_names("table", arguments.tables, TABLES)
    import_everything()
    print(f"Sage {version}, Python {platform.python_version()}, {os.cpu_count()} cores")
    for name in arguments.tables or TABLES:
        print(f"\n## {name}\n")
        _print_table(TABLES[name].rows())


def _print_needs(kind: str, known: list[str], arguments: Namespace) -> None:
    groups = [name.split("+") for name in arguments.parts or known]
    for parts in groups:
        _check_names(kind, parts, known)
    tables = [name for name, table in TABLES.items() if table.runs_stages]
    cases = _chosen_cases(tables, arguments)
    import_everything()
    ablation = Ablation(cases, Trials(arguments.cache), arguments.effort)
    for parts in groups:
        print(f"- {'+'.join(parts)}: {ablation.finding(parts)}", flush=True)


def print_stages(arguments: Namespace) -> None:
    _print_needs("stage", internals.stage_names(), arguments)


def print_settings(arguments: Namespace) -> None:
    _print_needs("setting", internals.setting_names(), arguments)


def print_comparison(arguments: Namespace) -> None:
    cases = _chosen_cases(arguments.tables or TABLES, arguments)
    if arguments.half:
        cases = cases[arguments.half - 1 :: 2]
    rows = _print_table(compare.rows(arguments.checkout, cases))
    worse = [f"{name}: {complaint}" for name, *_, complaint in rows if complaint]
    print(f"\n{len(worse)} of {len(rows)} cases are worse", *worse, sep="\n- ")
    if worse:
        sys.exit(1)


def print_exports(arguments: Namespace) -> None:
    tables = arguments.tables or [name for name, table in TABLES.items() if table.runs_stages]
    cases = _chosen_cases(tables, arguments)
    import_everything()
    _print_table(exports.rows(cases))


def _parser() -> ArgumentParser:
    parser = ArgumentParser("python -m benchmarks", description=__doc__)
    commands = parser.add_subparsers(required=True)

    choosing = ArgumentParser(add_help=False)
    choosing.add_argument("--long", action="store_true", help="run the cases of over 10 s too")
    choosing.add_argument("--match", default="", help="run only the cases with this in their name")

    ablating = ArgumentParser(add_help=False, parents=[choosing])
    ablating.add_argument("parts", nargs="*", metavar="NAME", help="A+B takes out both together")
    ablating.add_argument(
        "--effort", type=float, default=60, help="the seconds to look for a case that needs one"
    )
    ablating.add_argument(
        "--cache", type=Path, default=compare.THIS_CHECKOUT / "build", help="where runs are kept"
    )

    tables = commands.add_parser("tables", help="print the tables of the manual")
    tables.add_argument("tables", nargs="*", metavar="TABLE")
    tables.set_defaults(command=print_tables)

    stages = commands.add_parser("stages", parents=[ablating], help="take out each stage")
    stages.set_defaults(command=print_stages)

    settings = commands.add_parser("settings", parents=[ablating], help="switch off each setting")
    settings.set_defaults(command=print_settings)

    comparing = commands.add_parser("compare", parents=[choosing], help="time an older version too")
    comparing.add_argument("checkout", type=Path, help="the checkout of the older version")
    comparing.add_argument("tables", nargs="*", metavar="TABLE")
    comparing.add_argument("--half", type=int, choices=[1, 2], help="run every other case")
    comparing.set_defaults(command=print_comparison)

    exporting = commands.add_parser(
        "exports", parents=[choosing], help="export and check each proof"
    )
    exporting.add_argument("tables", nargs="*", metavar="TABLE")
    exporting.set_defaults(command=print_exports)
    return parser


def main(words: list[str]) -> None:
    if not words or words[0] in TABLES:
        words = ["tables", *words]
    arguments = _parser().parse_args(words)
    arguments.command(arguments)


if __name__ == "__main__":
    main(sys.argv[1:])
