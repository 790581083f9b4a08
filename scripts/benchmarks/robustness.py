"""Runs infer on jars from many compilers and decades, with no class path."""

import json
import re
import sys

from . import corpus
from .harness import fresh_folder, row, stubsmith, table

# Each row is one run; several jars in a row share classes.
JARS = {
    "kotlin-stdlib": ("Kotlin", "org.jetbrains.kotlin:kotlin-stdlib:2.4.21"),
    "coroutines": ("Kotlin", "org.jetbrains.kotlinx:kotlinx-coroutines-core-jvm:1.11.0"),
    "okhttp": ("Kotlin", "com.squareup.okhttp3:okhttp-jvm:5.5.1"),
    "scala-library": ("Scala 2", "org.scala-lang:scala-library:2.13.18"),
    "scala3-library": ("Scala 3", "org.scala-lang:scala3-library_3:3.3.9"),
    "clojure": ("Clojure", "org.clojure:clojure:1.12.7"),
    "groovy-json": ("Groovy", "org.apache.groovy:groovy-json:5.1.3"),
    "ecj": ("ecj", "org.eclipse.jdt:ecj:3.46.0"),
    "aspectjweaver": ("AspectJ", "org.aspectj:aspectjweaver:1.9.27"),
    "junit3": ("jsr/ret", "junit:junit:3.8.1"),
    "antlr2": ("jsr/ret", "antlr:antlr:2.7.2"),
    "dom4j": ("jsr/ret", "dom4j:dom4j:1.6.1"),
    "xerces": ("jsr/ret", "xerces:xercesImpl:2.6.2"),
    "log4j": ("old javac", "log4j:log4j:1.2.8"),
    "grpc-netty-shaded": ("shaded", "io.grpc:grpc-netty-shaded:1.85.1"),
    "byte-buddy": ("shaded, multi-release", "net.bytebuddy:byte-buddy:1.18.17"),
    "jacoco": (
        "shaded, with duplicate classes",
        "org.jacoco:org.jacoco.cli:0.8.14:nodeps",
        "org.jacoco:org.jacoco.cli:0.8.14",
    ),
    "collections": (
        "two versions of each class",
        "commons-collections:commons-collections:2.1",
        "commons-collections:commons-collections:3.2.2",
    ),
    "h2": ("multi-release", "com.h2database:h2:2.5.252"),
    "rhino": ("huge methods", "org.mozilla:rhino:1.9.2"),
    "protobuf": ("generated code", "com.google.protobuf:protobuf-java:4.36.2"),
}


def register(benchmarks):
    parser = benchmarks.add_parser("robustness", help=__doc__)
    parser.add_argument("--input", choices=JARS, action="append", help="default: all")
    parser.set_defaults(run=measure)


def measure(arguments):
    table("Input", "Kind", "Result", "Facts", "Methods given up", "Seconds")
    failed = [name for name in arguments.input or JARS if not survives(name, *JARS[name])]
    if failed:
        sys.exit(f"infer failed on {', '.join(failed)}; see target/bench/robustness/*/log")


def survives(name, kind, *coordinates):
    folder = fresh_folder("robustness", name)
    jars = [corpus.artifact("jar", each) for each in coordinates]
    facts = folder / "facts.json"
    outputs = ["-o", folder / "stubs", "--json", facts]
    run = stubsmith("infer", *jars, *outputs, heap="1g", statuses=(0, 2, 3))
    log = run.stdout + run.stderr
    (folder / "log").write_text(log, encoding="utf-8")
    done = run.status == 0
    count = len(json.loads(facts.read_text(encoding="utf-8"))["facts"]) if done else ""
    given_up = re.search(r"([\d,]+) methods? .*budget", log)
    result = "done" if done else f"exit {run.status}"
    row(name, kind, result, count, given_up.group(1) if given_up else 0, f"{run.seconds:.1f}")
    return done
