"""Time and memory of whole processes, as ratios to a baseline from the same run."""

import itertools
import os
import shutil
import sys
from pathlib import Path

from . import checkers, corpus
from .harness import ROOT, fresh_folder, jdk_tool, row, run, stubsmith, table

ALL_CHECKERS = ",".join(checkers.CLASS_PREFIX)


def register(benchmarks):
    parser = benchmarks.add_parser("speed", help="time and memory against baselines")
    parser.add_argument("--row", nargs="+", choices=ROWS, help="default: all but wpi")
    parser.add_argument("--repeat", type=int, default=3, help="runs per median (default: 3)")
    parser.set_defaults(run=speed)


def speed(arguments):
    table("Measured", "Time", "Peak memory", "Baseline", "Its time", "Ratio")
    for name in arguments.row or [name for name in ROWS if name != "wpi"]:
        ROWS[name](arguments.repeat)


def medians(repeat, *jobs):
    """Each job's median run. The jobs take turns, so that a drifting machine treats them alike."""
    turns = [[job() for job in jobs] for _ in range(repeat)]
    return [sorted(runs, key=lambda r: r.seconds)[repeat // 2] for runs in zip(*turns)]


def report(label, measured, baseline_label=None, baseline=None, note=""):
    cells = [label, f"{measured.seconds:.2f} s", f"{measured.peak_mib:.0f} MiB"]
    if baseline:
        ratio = f"{measured.seconds / baseline.seconds:.3g}{note}"
        row(*cells, baseline_label, f"{baseline.seconds:.2f} s", ratio)
    else:
        row(*cells, "", "", "")


def infer(name, *arguments, heap=None):
    """A job that infers into an empty folder."""
    return lambda: stubsmith(
        "infer", *arguments, "--no-cache", "-o", fresh_folder("speed", name), heap=heap
    )


def stubs_of(name):
    return ROOT / "target/bench/speed" / name


def plain_javac(sources):
    """A job that compiles into an empty folder."""
    qualifiers = corpus.qualifiers()
    return lambda: sources.javac(fresh_folder("speed", "javac"), "-proc:none", class_path=qualifiers)


def from_sources(repeat):
    for name in ("commons-net", "commons-lang3", "jsoup"):
        sources = corpus.sources(name)
        javac, inferred = medians(
            repeat, plain_javac(sources), infer(name, *sources.as_input(), "--for", ALL_CHECKERS)
        )
        report(f"`infer --for {ALL_CHECKERS}`, {name}", inferred, "javac", javac)


def edited_in_turn(name):
    """A copy of commons-net with an empty cache, and a function that edits one method of it anew."""
    folder = fresh_folder("speed", name)
    os.environ["STUBSMITH_CACHE_DIR"] = str(folder / "cache")
    copy = Path(shutil.copytree(corpus.sources("commons-net").folder, folder / "src"))
    file = copy / "org/apache/commons/net/pop3/POP3.java"
    original, numbers = file.read_text(encoding="utf-8"), itertools.count(2)

    def edit():
        edited = original.replace("return popState;", f"return popState * {next(numbers)};")
        assert edited != original
        file.write_text(edited, encoding="utf-8")

    return corpus.Sources(copy), edit


def verify_again(repeat):
    for checker in checkers.CLASS_PREFIX:
        sources, edit = edited_in_turn("verify")
        command = ["verify", *sources.as_input(), "--checker", checker]
        first = stubsmith(*command)
        (again,) = medians(repeat, lambda: (edit(), stubsmith(*command))[1])
        if again.stdout != stubsmith(*command, "--no-cache").stdout:
            sys.exit(f"the cache changes the report: see {stubs_of('verify')}")
        report(f"`verify --checker {checker}` after an edit", again, "the first run", first)


def check_again(repeat):
    sources, edit = edited_in_turn("check")
    stubs = stubs_of("check") / "stubs"
    stubsmith("infer", *sources.as_input(), "-o", stubs)
    command = ["check", *sources.as_input(), "--stubs", stubs]
    javac, again = medians(
        repeat, plain_javac(sources), lambda: (edit(), stubsmith(*command, statuses=(0, 1)))[1]
    )
    report("`check` after an edit", again, "javac", javac)


def from_bytecode(repeat):
    floor = corpus.asm_program("AsmFloor")
    inputs = {"java.base": "jdk:java.base", "cassandra-all": corpus.jar("cassandra-all")}
    for name, classes in inputs.items():
        baseline, inferred = medians(
            repeat, lambda: run(*floor, classes, heap="1g"), infer(name, classes, heap="1g")
        )
        report(f"`infer` {name}, 1 GiB heap", inferred, "ASM floor", baseline)


def whole_jdk(_):
    modules = run(jdk_tool("java"), "--list-modules").stdout.split()
    inputs = ["jdk:" + module.partition("@")[0] for module in modules]
    report(f"`infer` all {len(inputs)} JDK modules, 4 GiB heap", infer("jdk", *inputs, heap="4g")())


def renamed_copies(count):
    """The class files of so many copies of commons-net, each in a package of its own."""
    folder = fresh_folder("speed", f"copies-{count}")
    original = corpus.sources("commons-net").folder / "org/apache/commons/net"
    for package in (f"net{number}" for number in range(count)):
        corpus.edited_copy(
            original,
            folder / "sources" / package,
            "*.java",
            lambda text: text.replace("org.apache.commons.net", package),
        )
    corpus.Sources(folder / "sources").javac(folder, "-g", "-proc:none")
    return folder / "classes"


def growth(repeat):
    one, ten = medians(repeat, infer("one", renamed_copies(1)), infer("ten", renamed_copies(10)))
    memory = f"; memory {ten.peak_mib / one.peak_mib:.3g}"
    report("`infer` ten copies of commons-net's classes", ten, "one copy", one, memory)


def threads(repeat):
    jobs = [infer(f"threads-{count}", "jdk:java.base", "--threads", count) for count in (1, 2)]
    one, two = medians(repeat, *jobs)
    if contents(stubs_of("threads-1")) != contents(stubs_of("threads-2")):
        sys.exit(f"the output depends on the thread count: see {stubs_of('threads-*')}")
    report("`infer` java.base, two threads", two, "one thread", one, "; same bytes")


def contents(folder):
    return {f.relative_to(folder): f.read_bytes() for f in folder.rglob("*") if f.is_file()}


def against_wpi(repeat):
    sources = corpus.sources("commons-net")
    wpi = checkers.wpi_alone(sources, "resourceleak", fresh_folder("speed", "wpi"), max_rounds=10)
    (inferred,) = medians(repeat, infer("commons-net", *sources.as_input()))
    label = f"WPI for resource leaks, {wpi.rounds} rounds"
    report("`infer` commons-net", inferred, label, wpi, f" (1/{wpi.seconds / inferred.seconds:.0f})")


ROWS = {
    "sources": from_sources,
    "verify": verify_again,
    "check": check_again,
    "bytecode": from_bytecode,
    "jdk": whole_jdk,
    "growth": growth,
    "threads": threads,
    "wpi": against_wpi,
}
