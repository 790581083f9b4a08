"""Whether check is quiet on commons-net while nothing changes, and catches seeded breaks."""

import json
import shutil
import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from . import corpus
from .harness import JAR, fresh_folder, jdk_tool, launcher, row, run, stubsmith, table

FORMATTER = "com.google.googlejavaformat:google-java-format:1.28.0:all-deps"
PACKAGE = "org.apache.commons.net."


@dataclass(frozen=True)
class Seed:
    """An edit to a class that breaks a promise on one of its methods, some calls away."""

    annotation: str
    class_name: str
    method: str
    old: str
    new: str
    calls: int = 0

    def plant(self, folder):
        file = folder / (f"{PACKAGE}{self.class_name}".replace(".", "/") + ".java")
        text = file.read_text(encoding="latin-1")
        if text.count(self.old) != 1:
            sys.exit(f"{file} does not hold exactly one {self.old!r}")
        file.write_text(text.replace(self.old, self.new), encoding="latin-1")

    def is_among(self, findings, kinds):
        """The promise may stand on an interface, so the class is looked for in the chain."""
        start = f"{PACKAGE}{self.class_name}#{self.method}("
        return any(
            each["kind"] in kinds
            and each.get("annotation") == self.annotation
            and any(
                link["member"].startswith(start) and len(chain) - index > self.calls
                for chain in each["chains"]
                for index, link in enumerate(chain)
            )
            for each in findings
        )


SEEDS = [
    Seed(
        "WritesFields",
        "ntp.NtpV3Impl",
        "setTransmitTime",
        "setTimestamp(TRANSMIT_TIMESTAMP_INDEX, ts);",
        "setTimestamp(TRANSMIT_TIMESTAMP_INDEX, ts); first(); } private int stamps;"
        " private void first() { second(); } private void second() { third(); }"
        " private void third() { stamps++;",
        calls=3,
    ),
    Seed(
        "ThrowsException",
        "nntp.ReplyIterator",
        "remove",
        "throw new UnsupportedOperationException();",
        "",
    ),
    Seed(
        "NotOwning",
        "chargen.CharGenTCPClient",
        "getInputStream",
        "return _input_;",
        "return new java.io.FileInputStream(java.io.FileDescriptor.in);",
    ),
    Seed("LessThan", "ftp.FTPSClient", "parsePBSZ", "replysz < minvalue", "replysz > minvalue"),
]


def register(benchmarks):
    parser = benchmarks.add_parser("drift", help=__doc__)
    parser.add_argument("--other-jdk", type=Path, metavar="HOME", help="also check on this JDK")
    parser.set_defaults(run=measure)


def measure(arguments):
    folder = fresh_folder("drift")
    sources = corpus.sources("commons-net").folder
    stubs = folder / "stubs"
    stubsmith("infer", sources, "-o", stubs)
    applied = shutil.copytree(sources, folder / "applied")
    stubsmith("apply", applied)
    no_stubs = fresh_folder("drift", "no-stubs")

    table("Case", "Exit", "Held", "Findings", "As expected")
    results = [
        expect("after infer", check(sources, stubs), finds_nothing),
        expect("after apply", check(applied, stubs), passes),
        expect("after apply, without stubs", check(applied, no_stubs), passes),
        expect("reformatted", check(reformatted(sources, folder), stubs), finds_nothing),
    ]
    if arguments.other_jdk:
        report = check(sources, stubs, java=arguments.other_jdk / "bin/java")
        results.append(expect(f"on {arguments.other_jdk.name}", report, blames_only_the_jdk))
    seeded = with_seeds(sources, folder / "seeded")
    both = with_seeds(applied, folder / "applied-seeded")
    updated = shutil.copytree(stubs, folder / "updated")
    results += [
        expect("four seeded breaks", check(seeded, stubs), finds_all_seeds),
        expect("the same, updated", check(seeded, updated, "--update"), finds_nothing),
        expect("the same after apply", check(both, stubs / "libraries"), finds_all_seeds),
        expect("the same after apply, without stubs", check(both, no_stubs), doubts_all_seeds),
    ]
    if not all(results):
        sys.exit(f"a case failed; see {folder}")


def check(sources, stubs, *options, java=None):
    command = [launcher()] if java is None else [java, "-jar", JAR]
    arguments = ["check", sources, "--stubs", stubs, "--format", "json", *options]
    result = run(*command, *arguments, statuses=(0, 1))
    return dict(json.loads(result.stdout), status=result.status)


def expect(case, report, condition):
    kinds = Counter(finding["kind"] for finding in report["findings"])
    counts = ", ".join(f"{count} {kind}" for kind, count in kinds.items()) or "none"
    met = condition(report)
    row(case, report["status"], report["counts"]["held"], counts, "yes" if met else "NO")
    return met


def passes(report):
    return report["status"] == 0 and report["counts"]["held"] > 0


def finds_nothing(report):
    return passes(report) and not report["findings"]


def finds_all_seeds(report, kinds=("broken",)):
    return report["status"] == 1 and all(seed.is_among(report["findings"], kinds) for seed in SEEDS)


def doubts_all_seeds(report):
    """Without the ledger, a promise that fails with no counter-example is only unproved."""
    return finds_all_seeds(report, ("broken", "unproved"))


def blames_only_the_jdk(report):
    failing = [each for each in report["findings"] if each["kind"] in ("broken", "stale")]
    return all(any("the JDK" in note for note in each["notes"]) for each in failing)


def reformatted(sources, folder):
    copy = shutil.copytree(sources, folder / "reformatted")
    files = sorted(copy.rglob("*.java"))
    run(jdk_tool("java"), "-jar", corpus.artifact("jar", FORMATTER), "--replace", *files)
    return copy


def with_seeds(sources, folder):
    shutil.copytree(sources, folder)
    for seed in SEEDS:
        seed.plant(folder)
    return folder
