"""The proposals of --for nullness: against their authors' annotations, and before two checkers."""

import re
import shutil
from collections import Counter
from pathlib import Path

from . import checkers, corpus
from .harness import ROOT, fresh_folder, inferred_facts, jdk_tool, row, run, share, stubsmith, table

ANNOTATED = {
    "jsoup": corpus.COORDINATES["jsoup"],
    "spring-expression": "org.springframework:spring-expression:7.0.0",
    "postgresql": "org.postgresql:postgresql:42.7.7",
    "plume-util": corpus.COORDINATES["plume-util"],
    # The rules were not tuned on this one.
    "spring-core": "org.springframework:spring-core:7.0.0",
}
REPACKAGED = re.compile(r"\.(shaded|asm|cglib|objenesis|javapoet)\.")
CHECKED = ["commons-net", "commons-io", "jsoup"]
NULLAWAY_WARNING = re.compile(r"warning: \[NullAway]")


def register(benchmarks):
    parser = benchmarks.add_parser("nullable", help="recall and precision of proposed @Nullable")
    parser.add_argument("--input", nargs="+", choices=ANNOTATED)
    parser.set_defaults(run=nullable)

    parser = benchmarks.add_parser(
        "nullness", help="Nullness Checker and NullAway warnings, before and after --for nullness"
    )
    parser.add_argument("--input", nargs="+", choices=CHECKED)
    parser.add_argument("--judge", nargs="+", choices=JUDGES)
    parser.set_defaults(run=warnings)


def published_sources(coordinates, *more):
    libraries = corpus.class_path(coordinates)[1:] + more
    return corpus.Sources(Path(corpus.artifact("sources", coordinates)), libraries)


def annotated_jar(name, folder):
    if name != "plume-util":
        return corpus.artifact("jar", ANNOTATED[name])
    # Its published classes also hold the defaults that the Checker Framework wrote into them.
    published_sources(ANNOTATED[name], *corpus.qualifiers()).javac(folder, "-g", "-proc:none")
    run(jdk_tool("jar"), "cf", folder / "compiled.jar", "-C", folder / "classes", ".")
    return folder / "compiled.jar"


def nullable(arguments):
    table("Input", "Recall", "Precision", "Recall, outermost types only")
    total = Counter()
    for name in arguments.input or ANNOTATED:
        folder = fresh_folder("nullable", name)
        bare = folder / "bare"
        listed = run(*corpus.asm_program("StripNullable"), annotated_jar(name, folder), bare).stdout
        theirs = {tuple(line.split("\t")) for line in listed.splitlines()}
        libraries = corpus.Sources(bare, corpus.class_path(ANNOTATED[name])[1:])
        ours = {
            (fact["class"], fact["member"], fact["target"], fact.get("typePath", ""))
            for fact in inferred_facts(folder, *libraries.as_input(), "--for", "nullness")
            if fact["annotation"] == "Nullable"
        }
        theirs, ours = ({p for p in places if not REPACKAGED.search(p[0])} for places in (theirs, ours))
        outermost = {place for place in theirs if not place[3]}
        counts = Counter(
            both=len(theirs & ours),
            theirs=len(theirs),
            ours=len(ours),
            found=len(outermost & ours),
            outermost=len(outermost),
        )
        print_scores(name, counts)
        if name != "spring-core":
            total += counts
    print_scores("all but spring-core", total)


def print_scores(name, n):
    both = n["both"]
    row(name, share(both, n["theirs"]), share(both, n["ours"]), share(n["found"], n["outermost"]))


def by_checker_framework(sources, folder):
    before = checkers.check(sources, "nullness", folder)
    infer = stubsmith("infer", *sources.as_input(), "--for", "nullness", "-o", folder / "stubs")
    after = checkers.check(sources, "nullness", folder, stubs=folder / "stubs", native=True)
    return before.count, after.count, infer.seconds


def by_nullaway(sources, folder):
    copy = corpus.Sources(Path(shutil.copytree(sources.folder, folder / "src")), sources.libraries)
    before = nullaway(copy, folder)
    applied = stubsmith("apply", *copy.as_input(), "--for", "nullness")
    return before, nullaway(copy, folder), applied.seconds


def nullaway(sources, folder):
    pom = (ROOT / "pom.xml").read_text(encoding="utf-8")
    tools = [
        f"{group}:{name}:" + re.search(f"{name}</artifactId>\\s*<version>(.*?)<", pom).group(1)
        for group, name in [
            ("com.google.errorprone", "error_prone_core"),
            ("com.uber.nullaway", "nullaway"),
        ]
    ]
    plugins = run(ROOT / "scripts/artifact", "classpath", *tools).stdout.strip()
    opens = (ROOT / ".mvn/jvm.config").read_text(encoding="utf-8").split()
    options = [f"-J{flag}" for flag in opens] + ["-processorpath", plugins, "-Xmaxwarns", "1000000"]
    options += ["-XDcompilePolicy=simple", "--should-stop=ifError=FLOW"]
    options.append(
        "-Xplugin:ErrorProne -XepDisableAllChecks -Xep:NullAway:WARN"
        " -XepOpt:NullAway:AnnotatedPackages=org"
    )
    checked = sources.javac(folder, *options, class_path=[checkers.JAR])
    return len(NULLAWAY_WARNING.findall(checked.stderr))


JUDGES = {"checker-framework": by_checker_framework, "nullaway": by_nullaway}


def warnings(arguments):
    table("Input", "Judge", "Before", "After", "Stubsmith's time")
    for name in arguments.input or CHECKED:
        sources = corpus.sources(name)
        for judge in arguments.judge or JUDGES:
            before, after, seconds = JUDGES[judge](sources, fresh_folder("nullness", name, judge))
            row(name, judge, before, after, f"{seconds:.1f} s")
