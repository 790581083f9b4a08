"""Runs checkers with plain javac, as a user would, so that no baseline rests on our own runner."""

import os
import re
from collections import Counter
from dataclasses import dataclass

from . import corpus
from .harness import JAR, launcher

CLASS_PREFIX = {"nullness": "Nullness", "index": "Index", "resourceleak": "ResourceLeak"}
JAVAC_PACKAGES = "api code comp file main model parser processing tree util".split()
OPENS = [f"-J--add-opens=jdk.compiler/com.sun.tools.javac.{p}=ALL-UNNAMED" for p in JAVAC_PACKAGES]
WARNING = re.compile(r"^(.+\.java):(\d+): warning: \[([\w.]+)]", re.MULTILINE)
STUB_PROBLEM = re.compile(r"^warning: .*\.astub.*", re.MULTILINE)


@dataclass(frozen=True)
class Checked:
    warnings: Counter
    """How many there are of each (file, line, key)."""
    stub_problems: list
    seconds: float

    @property
    def count(self):
        return sum(self.warnings.values())


def check(sources, checker, output, *options, stubs=None, native=False):
    """One run, logged to output/log. A crash ends the benchmark."""
    prefix = CLASS_PREFIX[checker]
    if native:
        launcher()
        processor, tools = f"dev.stubsmith.checker.{checker}.Stubsmith{prefix}Checker", [JAR]
    else:
        processor = f"org.checkerframework.checker.{checker}.{prefix}Checker"
        tools = corpus.checker_framework()
    flags = [*OPENS, "-processor", processor, "-processorpath", os.pathsep.join(map(str, tools))]
    flags += ["-Awarns", "-Xmaxwarns", "1000000", "-AslowTypecheckingSeconds=1000000"]
    # Without this, javac's own warnings have keys in brackets too.
    flags += ["-Xlint:-removal,-deprecation,-unchecked,-options"]
    if stubs:
        flags += [f"-Astubs={stubs}", "-AmergeStubsWithSource"]
    run = sources.javac(output, *flags, *options, class_path=tools)
    (output / "log").write_text(run.stderr, encoding="utf-8")
    return Checked(
        Counter(WARNING.findall(run.stderr)), STUB_PROBLEM.findall(run.stderr), run.seconds
    )


@dataclass(frozen=True)
class Inferred:
    count: int
    rounds: int
    converged: bool
    seconds: float


def wpi_alone(sources, checker, output, max_rounds):
    """The Checker Framework's inference as its manual runs it: until the output repeats."""
    previous, seconds = {}, 0
    for number in range(1, max_rounds + 1):
        folder = output / f"round-{number}"
        options = ["-Ainfer=ajava", f"-AinferOutputDirectory={folder}"]
        if number > 1:
            options.append(f"-Aajava={output / f'round-{number - 1}'}")
        checked = check(sources, checker, output, *options)
        seconds += checked.seconds
        current = {file.relative_to(folder): file.read_bytes() for file in folder.rglob("*.ajava")}
        converged = current == previous
        if converged:
            break
        previous = current
    # Inference switches on purity checks, which a plain run does not make.
    count = sum(n for (_, _, key), n in checked.warnings.items() if not key.startswith("purity."))
    return Inferred(count, number, converged, seconds)
