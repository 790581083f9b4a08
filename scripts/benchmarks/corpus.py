"""The libraries that are measured, and the tools that they are measured with."""

import functools
import os
import re
import shutil
from dataclasses import dataclass
from pathlib import Path

from .harness import ROOT, fresh_folder, jdk_tool, run

COORDINATES = {
    "commons-net": "commons-net:commons-net:3.11.1",
    "commons-io": "commons-io:commons-io:2.16.1",
    "commons-lang3": "org.apache.commons:commons-lang3:3.17.0",
    "plume-util": "org.plumelib:plume-util:1.10.0",
    "jsoup": "org.jsoup:jsoup:1.21.2",
    "httpcore": "org.apache.httpcomponents:httpcore:4.4.16",
    "postgresql": "org.postgresql:postgresql:42.7.7",
    "guava": "com.google.guava:guava:33.5.0-jre",
    "cassandra-all": "org.apache.cassandra:cassandra-all:5.0.9",
}
# What sources need to compile, though their jar bundles it or makes it optional.
COMPILE_ONLY = {
    "jsoup": ["org.jspecify:jspecify:1.0.1"],
    "postgresql": [
        "com.ongres.scram:scram-client:3.1",
        "com.github.waffle:waffle-jna:1.9.1",
        "org.osgi:org.osgi.core:6.0.0",
        "org.osgi:org.osgi.service.jdbc:1.0.0",
    ],
}
SOURCE_INPUTS = ["commons-net", "commons-io", "commons-lang3", "plume-util"]


@dataclass(frozen=True)
class Sources:
    """A source folder, with the jars that it compiles against."""

    folder: Path
    libraries: tuple = ()

    def as_input(self):
        """The arguments that name it to Stubsmith."""
        return [self.folder, *(["-cp", os.pathsep.join(self.libraries)] if self.libraries else [])]

    def javac(self, output, *options, class_path=()):
        files = sorted(f for f in self.folder.rglob("*.java") if f.name != "module-info.java")
        listing = output / "files"
        listing.write_text("".join(f'"{file.as_posix()}"\n' for file in files), encoding="utf-8")
        entries = os.pathsep.join(map(str, [*class_path, *self.libraries, output / "none"]))
        common = ["-encoding", "UTF-8", "-cp", entries, "-d", output / "classes"]
        return run(jdk_tool("javac"), *common, *options, f"@{listing}")


def artifact(kind, coordinates):
    return run(ROOT / "scripts/artifact", kind, coordinates).stdout.strip()


def class_path(coordinates):
    return tuple(artifact("classpath", coordinates).split(os.pathsep))


def jar(name):
    return Path(artifact("jar", COORDINATES[name]))


def sources(name):
    # The class path starts with the library's own jar.
    libraries = class_path(COORDINATES[name])[1:]
    libraries += tuple(jar for extra in COMPILE_ONLY.get(name, []) for jar in class_path(extra))
    return Sources(Path(artifact("sources", COORDINATES[name])), libraries)


def edited_copy(folder, copy, pattern, edit):
    """Copies a folder, passing the text of the files that match the pattern through edit."""
    shutil.copytree(folder, copy)
    for file in copy.rglob(pattern):
        file.write_text(edit(file.read_text(encoding="utf-8")), encoding="utf-8")
    return copy


def version_of(tool):
    """The version that Stubsmith itself is built on."""
    pom = (ROOT / "pom.xml").read_text(encoding="utf-8")
    return re.search(f"<{tool}.version>(.*?)<", pom).group(1)


@functools.cache
def checker_framework():
    return class_path(f"org.checkerframework:checker:{version_of('checker-framework')}")


def qualifiers():
    return [entry for entry in checker_framework() if "checker-qual" in entry]


@functools.cache
def asm_program(name):
    """Compiles a program in this folder against ASM, and returns the command that runs it."""
    asm = os.pathsep.join(class_path(f"org.ow2.asm:asm-analysis:{version_of('asm')}"))
    classes = fresh_folder("programs", name)
    here = Path(__file__).parent
    run(jdk_tool("javac"), "-cp", asm, "-sourcepath", here, "-d", classes, here / f"{name}.java")
    return [jdk_tool("java"), "-cp", f"{classes}{os.pathsep}{asm}", name]
