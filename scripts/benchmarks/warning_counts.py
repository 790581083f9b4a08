"""What is left of a checker's warnings: bare, after WPI alone, and with Stubsmith."""

import os

from . import checkers, corpus
from .harness import fresh_folder, row, stubsmith, table


def register(benchmarks):
    parser = benchmarks.add_parser(
        "warnings", help="warnings and time: bare, after WPI alone, and with Stubsmith (hours)"
    )
    parser.add_argument("--input", nargs="+", choices=corpus.SOURCE_INPUTS)
    parser.add_argument("--checker", nargs="+", choices=checkers.CLASS_PREFIX)
    parser.add_argument("--row", nargs="+", choices=ROWS)
    parser.add_argument("--max-rounds", type=int, default=10, help="of WPI (default: 10)")
    parser.set_defaults(run=warnings)

    parser = benchmarks.add_parser(
        "stubs-load", help="whether the stock checkers load the stock dialect's stubs"
    )
    parser.add_argument("--input", nargs="+", choices=corpus.COORDINATES)
    parser.add_argument("--checker", nargs="+", choices=checkers.CLASS_PREFIX)
    parser.set_defaults(run=stubs_load)


def bare(sources, checker, folder, _):
    checked = checkers.check(sources, checker, folder)
    return checked.count, checked.seconds, ""


def wpi(sources, checker, folder, max_rounds):
    inferred = checkers.wpi_alone(sources, checker, folder, max_rounds)
    note = f"{inferred.rounds} rounds" + ("" if inferred.converged else ", not converged")
    return inferred.count, inferred.seconds, note


def with_stubsmith(sources, checker, folder, _, *options):
    infer = stubsmith("infer", *sources.as_input(), "-o", folder / "stubs", *options)
    checked = checkers.check(sources, checker, folder, stubs=folder / "stubs", native=True)
    note = f"infer takes {infer.seconds:.1f} s of that"
    if checked.stub_problems:
        note += f"; {len(checked.stub_problems)} STUB PROBLEMS"
    return checked.count, infer.seconds + checked.seconds, note


def with_both(sources, checker, folder, max_rounds):
    options = ["--wpi", checker, "--max-rounds", max_rounds]
    return with_stubsmith(sources, checker, folder, max_rounds, *options)


ROWS = {"bare": bare, "wpi": wpi, "stubsmith": with_stubsmith, "stubsmith+wpi": with_both}


def warnings(arguments):
    table("Input", "Checker", "Run", "Warnings", "Time", "Note")
    for name in arguments.input or corpus.SOURCE_INPUTS:
        sources = corpus.sources(name)
        for checker in arguments.checker or checkers.CLASS_PREFIX:
            for kind in arguments.row or ["bare", "wpi", "stubsmith"]:
                folder = fresh_folder("warnings", name, checker, kind)
                count, seconds, note = ROWS[kind](sources, checker, folder, arguments.max_rounds)
                row(name, checker, kind, count, f"{seconds:.0f} s", note)


def stubs_load(arguments):
    table("Input", "Stock checker", "Warnings", "Stub problems")
    for name in arguments.input or ["commons-net", "guava"]:
        stubs = fresh_folder("stubs-load", name) / "stubs"
        if name in corpus.SOURCE_INPUTS:
            sources = corpus.sources(name)
            inputs = sources.as_input()
        else:
            # A checker loads every stub at its start, so any client of the jar will do.
            jars = corpus.class_path(corpus.COORDINATES[name])
            sources = corpus.Sources(fresh_folder("stubs-load", name, "client"), jars)
            (sources.folder / "Client.java").write_text("class Client {}\n", encoding="utf-8")
            inputs = [jars[0], "-cp", os.pathsep.join(jars[1:])]
        stubsmith("infer", *inputs, "--dialect", "stock", "-o", stubs)
        for checker in arguments.checker or checkers.CLASS_PREFIX:
            folder = fresh_folder("stubs-load", name, checker)
            checked = checkers.check(sources, checker, folder, stubs=stubs)
            row(name, checker, checked.count, len(checked.stub_problems))
