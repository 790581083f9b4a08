"""What JDK packs hold, that they erase nothing, and what they cost. JAVA_HOME picks the JDK."""

import os
import sys
import zipfile
from pathlib import Path

from . import checkers, corpus
from .harness import JAR, fresh_folder, jdk_tool, launcher, row, run, stubsmith, table

HERE = Path(__file__).parent
REPEATS = 3
PRINTING = """\
class Printing {
  @org.checkerframework.checker.nullness.qual.Nullable String text;

  int print(java.io.BufferedReader in) throws java.io.IOException {
    text = "";
    System.out.println((String) null);
    System.out.println();
    System.out.printf("%d%n", 1);
    return text.length()
        + in.readLine().length();
  }
}
"""


def register(benchmarks):
    for name, function in [
        ("jdk-comparison", comparison),
        ("pack-types", types),
        ("pack-cost", cost),
        ("pack-cut", cut),
    ]:
        benchmarks.add_parser(name, help=function.__doc__).set_defaults(run=function)


def stock_pack(folder, module):
    pack = folder / f"{module}.jar"
    stubsmith("jdk", "--modules", module, "--dialect", "stock", "-o", pack)
    return pack


def one_source(folder, name, text):
    (folder / "sources").mkdir()
    (folder / f"sources/{name}.java").write_text(text, encoding="utf-8")
    return corpus.Sources(folder / "sources")


def program(name, *arguments, **options):
    """Runs a program in this folder against Stubsmith's jar, which holds the checkers too."""
    launcher()
    opens = [flag.removeprefix("-J") for flag in checkers.OPENS]
    return run(jdk_tool("java"), *opens, "-cp", JAR, HERE / f"{name}.java", *arguments, **options)


def comparison(_):
    """java.base against the annotated JDK: recovered, added and disputed annotations"""
    print(program("CompareJdk", fresh_folder("jdk-comparison")).stdout, end="")


def types(_):
    """every member's annotated type in three stock checkers, with and without java.base's pack"""
    folder = fresh_folder("pack-types")
    pack = stock_pack(folder, "java.base")
    printing = one_source(folder, "Printing", PRINTING)
    for label, stubs in [("without", None), ("with", pack)]:
        warnings = checkers.check(printing, "nullness", folder, stubs=stubs).warnings
        lines = [PRINTING.splitlines()[int(line) - 1].strip() for _, line, _ in warnings]
        print(f"Warnings after println and printf, {label} the pack: {lines}")
    processors = [
        f"org.checkerframework.checker.{name}.{prefix}Checker"
        for name, prefix in checkers.CLASS_PREFIX.items()
    ]
    qualifiers = os.pathsep.join(corpus.qualifiers())
    compared = program("CompareTypes", pack, qualifiers, *processors, statuses=(0, 1))
    print(compared.stdout + compared.stderr, end="")
    sys.exit(compared.status)


def fastest_check(sources, folder, stubs=None):
    runs = [checkers.check(sources, "nullness", folder, stubs=stubs) for _ in range(REPEATS)]
    if runs[0].stub_problems:
        sys.exit("\n".join(runs[0].stub_problems))
    return min(checked.seconds for checked in runs)


def declarations_in(pack):
    """Members stand on one indented line each, which ends in a semicolon or an empty body."""
    with zipfile.ZipFile(pack) as jar:
        stubs = [jar.read(name).decode() for name in jar.namelist() if name.endswith(".astub")]
    lines = [line for stub in stubs for line in stub.splitlines() if line.startswith(" ")]
    return sum(line.endswith((";", "{}")) and line.strip() != ";" for line in lines)


def cost(_):
    """the time that each java.* module's pack adds to a run of the Nullness Checker"""
    folder = fresh_folder("pack-cost")
    empty = one_source(folder, "Empty", "class Empty {}\n")
    bare = fastest_check(empty, folder)
    table("Pack", "Members", f"Seconds added to {bare:.1f}")
    listed = run(jdk_tool("java"), "--list-modules").stdout.split()
    for module in (entry.partition("@")[0] for entry in listed if entry.startswith("java.")):
        pack = stock_pack(folder, module)
        if members := declarations_in(pack):
            row(f"`{module}`", members, f"{fastest_check(empty, folder, pack) - bare:.1f}")


def cut(_):
    """the time that java.base's pack adds to checking commons-net, whole and cut by --trust"""
    folder = fresh_folder("pack-cut")
    sources = corpus.sources("commons-net")
    pack = stock_pack(folder, "java.base")
    options = ["--dialect", "stock", "--trust", pack, "-o", folder / "stubs"]
    stubsmith("infer", *sources.as_input(), *options)
    bare = fastest_check(sources, folder)
    table("Nullness Checker on commons-net", "Seconds", "Added")
    row("No stubs", f"{bare:.1f}", "")
    for label, stubs in [("What it calls", folder / "stubs/libraries"), ("The whole pack", pack)]:
        seconds = fastest_check(sources, folder, stubs)
        row(label, f"{seconds:.1f}", f"{seconds / bare - 1:.0%}")
