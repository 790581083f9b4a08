"""Runs and times whole processes, and prints tables."""

import functools
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
JAR = ROOT / "cli/target/stubsmith.jar"


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_mib: float
    stdout: str
    stderr: str
    status: int


def run(*command, heap=None, statuses=(0,)):
    """Runs a command to its end. Any other exit status than those given ends the benchmark."""
    command = [str(part) for part in command]
    environment = dict(os.environ, **({"JDK_JAVA_OPTIONS": f"-Xmx{heap}"} if heap else {}))
    with tempfile.TemporaryFile("w+") as stdout, tempfile.TemporaryFile("w+") as stderr:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=stdout, stderr=stderr, env=environment)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        stdout.seek(0)
        stderr.seek(0)
        rss_unit = 1 if sys.platform == "darwin" else 1024
        peak_mib = usage.ru_maxrss * rss_unit / 2**20
        result = Run(seconds, peak_mib, stdout.read(), stderr.read(), process.returncode)
    if process.returncode not in statuses:
        sys.exit(f"{' '.join(command)}\nended with {process.returncode}:\n{result.stderr[-4000:]}")
    return result


def jdk_tool(name):
    home = os.environ.get("JAVA_HOME")
    return Path(home, "bin", name) if home else name


@functools.cache
def launcher():
    """The launcher, after it has brought the jar up to date, so that no build is timed."""
    script = ROOT / "scripts/stubsmith"
    run(script, "--version")
    return script


def stubsmith(*arguments, **options):
    return run(launcher(), *arguments, **options)


def inferred_facts(folder, *arguments):
    """Runs infer, with stubs in folder/stubs, and returns the facts of its JSON."""
    stubsmith("infer", *arguments, "-o", folder / "stubs", "--json", folder / "facts.json")
    return json.loads((folder / "facts.json").read_text(encoding="utf-8"))["facts"]


def fresh_folder(*names):
    folder = ROOT.joinpath("target/bench", *names)
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    return folder


def table(*headings):
    print()
    row(*headings)
    print("|" + "---|" * len(headings))


def row(*cells):
    print("| " + " | ".join(str(cell) for cell in cells) + " |", flush=True)


def share(part, whole):
    return f"{part} of {whole} ({part / whole:.1%})" if whole else "0 of 0"
