"""Time and memory of whole processes, as ratios to a baseline from the same run."""

import sys

from . import checkers, corpus
from .harness import JAR, ROOT, fresh_folder, jdk_tool, launcher, row, run, stubsmith, table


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
    return lambda: stubsmith("infer", *arguments, "-o", fresh_folder("speed", name), heap=heap)


def stubs_of(name):
    return ROOT / "target/bench/speed" / name


def plain_javac(sources):
    """A job that compiles into an empty folder."""
    qualifiers = corpus.qualifiers()
    return lambda: sources.javac(fresh_folder("speed", "javac"), "-proc:none", class_path=qualifiers)


def against_javac(name, sources, repeat):
    javac, inferred, checked = medians(
        repeat,
        plain_javac(sources),
        infer(name, *sources.as_input()),
        lambda: stubsmith("check", *sources.as_input(), "--stubs", stubs_of(name)),
    )
    report(f"`infer` {name}", inferred, "javac", javac)
    report(f"`check` {name}", checked, "javac", javac)


def example(repeat):
    against_javac("example", corpus.Sources(ROOT / "examples"), repeat)


def from_sources(repeat):
    for name in ("commons-net", "commons-lang3"):
        against_javac(name, corpus.sources(name), repeat)


def from_bytecode(repeat):
    floor = corpus.asm_program("AsmFloor")
    inputs = {"java.base": "jdk:java.base", "cassandra-all": corpus.jar("cassandra-all")}
    for name, classes in inputs.items():
        baseline, inferred = medians(
            repeat, lambda: run(*floor, classes, heap="1g"), infer(name, classes, heap="1g")
        )
        report(f"`infer` {name}, 1 GiB heap", inferred, "ASM floor", baseline)


def without_launcher(repeat):
    launcher()
    inputs = {"example": corpus.Sources(ROOT / "examples"), "commons-net": corpus.sources("commons-net")}
    for name, sources in inputs.items():
        command = [jdk_tool("java"), "-jar", JAR, "infer", *sources.as_input()]
        javac, inferred = medians(
            repeat, plain_javac(sources), lambda: run(*command, "-o", fresh_folder("speed", "jar"))
        )
        report(f"`infer` {name}, with `java -jar`", inferred, "javac", javac)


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
    "example": example,
    "sources": from_sources,
    "bytecode": from_bytecode,
    "jar": without_launcher,
    "jdk": whole_jdk,
    "growth": growth,
    "threads": threads,
    "wpi": against_wpi,
}
