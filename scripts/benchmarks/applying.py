"""Annotates copies of libraries with apply, and checks that nothing else about them changes."""

import re
import shutil
import sys
from collections import Counter
from dataclasses import replace

from . import checkers, corpus
from .harness import JAR, fresh_folder, jdk_tool, row, run, stubsmith, table

INPUTS = ["commons-net", "commons-io", "commons-lang3"]
# Annotations move entries in the constant pool, and so the width of ldc and all offsets after it.
INSTRUCTION = re.compile(r"\s+(\d+): ([a-z]\w*?)(?:_w)?(?:\s+(.*))?")
SWITCH_CASE = re.compile(r"\s+(-?\d+|default): (\d+)")
HANDLER = re.compile(r"\s+(\d+)\s+(\d+)\s+(\d+)\s+(.*)")


def register(benchmarks):
    parser = benchmarks.add_parser("apply", help=__doc__)
    parser.add_argument("--input", choices=corpus.SOURCE_INPUTS, action="append")
    parser.add_argument(
        "--checker",
        choices=checkers.CLASS_PREFIX,
        help="also compare its warnings on the annotated source with those under the stubs",
    )
    parser.set_defaults(run=measure)


def measure(arguments):
    checks = ["Only insertions", "Same instructions", "Second run empty"]
    if arguments.checker:
        checks.append(f"Same {arguments.checker} warnings")
    table("Input", "Annotations", "Files", "Skipped", "Seconds", *checks)
    if not all([annotate(name, arguments.checker) for name in arguments.input or INPUTS]):
        sys.exit("a check failed; see target/bench/apply")


def annotate(name, checker):
    before = corpus.sources(name)
    folder = fresh_folder("apply", name)
    after = replace(before, folder=shutil.copytree(before.folder, folder / "annotated"))
    applied = stubsmith("apply", *after.as_input())
    (folder / "log").write_text(applied.stdout + applied.stderr, encoding="utf-8")
    added, files = re.search(r"Added (\d+) annotations to (\d+) files", applied.stdout).groups()
    skipped = re.search(r"Skipped (\d+)", applied.stdout)
    results = [
        only_insertions(before.folder, after.folder),
        instructions(before, name, "before") == instructions(after, name, "after"),
        stubsmith("apply", *after.as_input(), "--dry-run").stdout == "",
    ]
    cells = ["yes" if result else "NO" for result in results]
    if checker:
        stubsmith("infer", *before.as_input(), "-o", folder / "stubs")
        stubbed = warnings(before, checker, name, "with-stubs", folder / "stubs")
        in_source = warnings(after, checker, name, "in-source", folder / "stubs/libraries")
        results.append(stubbed == in_source)
        counts = f"{sum(stubbed.values())} and {sum(in_source.values())}"
        cells.append(f"{'yes' if results[-1] else 'NO'} ({counts})")
    row(name, added, files, skipped.group(1) if skipped else 0, f"{applied.seconds:.1f}", *cells)
    return all(results)


def only_insertions(before, after):
    """Whether each old file's bytes are all in the new one, in order."""
    for file in filter(lambda each: each.is_file(), before.rglob("*")):
        new_bytes = iter((after / file.relative_to(before)).read_bytes())
        if not all(byte in new_bytes for byte in file.read_bytes()):
            return False
    return True


def instructions(sources, *names):
    """Each method's code as javap lists it, with positions counted in instructions."""
    output = fresh_folder("apply", *names)
    sources.javac(output, "-proc:none", class_path=[JAR])
    listing = run(jdk_tool("javap"), "-c", "-p", *sorted(output.rglob("*.class"))).stdout
    return [method_code(method.splitlines()) for method in listing.split("\n\n")]


def method_code(lines):
    offsets = [match.group(1) for match in map(INSTRUCTION.fullmatch, lines) if match]
    position = {offset: index for index, offset in enumerate(offsets)}.get
    code = []
    for line in lines:
        if match := INSTRUCTION.fullmatch(line):
            _, opcode, operand = match.groups("")
            jumps = opcode.startswith(("if", "goto"))
            code.append((opcode, position(operand) if jumps else re.sub(r"#\d+,?\s*", "", operand)))
        elif match := SWITCH_CASE.fullmatch(line):
            code.append((match.group(1), position(match.group(2))))
        elif match := HANDLER.fullmatch(line):
            code.append((*map(position, match.groups()[:3]), match.group(4)))
        else:
            code.append(line)
    return code


def warnings(sources, checker, name, label, stubs):
    """Counts by file and key, since insertions move the lines."""
    output = fresh_folder("apply", name, label)
    checked = checkers.check(sources, checker, output, stubs=stubs, native=True)
    return Counter(
        (file.removeprefix(str(sources.folder)), key) for file, _, key in checked.warnings.elements()
    )
