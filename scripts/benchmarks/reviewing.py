"""What --for selects, and whether apply --suppress gives a green build."""

import shutil
import sys
from pathlib import Path

from . import checkers, corpus
from .harness import JAR, fresh_folder, jdk_tool, launcher, row, run, share, stubsmith, table

INPUTS = ["commons-net", "commons-io", "jsoup"]


def register(benchmarks):
    parser = benchmarks.add_parser(
        "narrowing", help="annotations and warnings with all facts, and with those of --for"
    )
    parser.add_argument("--input", nargs="+", choices=INPUTS)
    parser.add_argument("--checker", nargs="+", choices=checkers.CLASS_PREFIX)
    parser.set_defaults(run=narrowing)

    parser = benchmarks.add_parser(
        "suppress", help="whether commons-net passes each checker after apply --suppress"
    )
    parser.set_defaults(run=suppress)


def jspecify():
    return corpus.class_path("org.jspecify:jspecify:1.0.1")


def narrowing(arguments):
    launcher()
    program = [jdk_tool("java"), "-cp", JAR, Path(__file__).with_name("Narrowing.java")]
    table("Input", "Checker", "Proved, written", "Proposed", "Warnings, all", "Warnings, --for")
    for name in arguments.input or INPUTS:
        sources = corpus.sources(name)
        for checker in arguments.checker or checkers.CLASS_PREFIX:
            result = run(*program, checker, sources.folder, *sources.libraries)
            proved, selected, *rest = map(int, result.stdout.split())
            row(name, checker, share(selected, proved), *rest)
            sys.stderr.write(result.stderr)


def suppress(_):
    folder = fresh_folder("suppress")
    sources = corpus.Sources(shutil.copytree(corpus.sources("commons-net").folder, folder / "src"))
    stubs, every = folder / "stubs", ",".join(checkers.CLASS_PREFIX)
    stubsmith("infer", *sources.as_input(), "--for", every, "-o", stubs)
    print(stubsmith("apply", *sources.as_input(), "--stubs", stubs, "--suppress", every).stdout)
    sources = corpus.Sources(sources.folder, jspecify())
    table("Checker", "Warnings")
    for checker in checkers.CLASS_PREFIX:
        output = fresh_folder("suppress", checker)
        checked = checkers.check(sources, checker, output, stubs=stubs / "libraries", native=True)
        row(checker, checked.count)
