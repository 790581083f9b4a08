"""How much the side-effect analysis finds, and what that is worth to the Nullness Checker."""

import dataclasses
import re

from . import checkers, corpus
from .harness import ROOT, fresh_folder, inferred_facts, row, run, share, stubsmith, table

PURITY = re.compile(r"@(Pure|SideEffectFree|Deterministic)\b")
EFFECTS = re.compile(r"@SideEffectFree\b|@WritesFields\([^)]*\)")


def register(benchmarks):
    for name, function in [
        ("bounds", bounds),
        ("purity", purity),
        ("purity-warnings", purity_warnings),
    ]:
        benchmarks.add_parser(name, help=function.__doc__).set_defaults(run=function)
    parser = benchmarks.add_parser("side-effects", help=side_effects.__doc__)
    parser.add_argument("--max-rounds", type=int, default=10, help="of WPI (default: 10)")
    parser.set_defaults(run=side_effects)


def methods(classes, wanted):
    """The (class, member) pairs to which ListMethods gives the wanted flag."""
    lines = run(*corpus.asm_program("ListMethods"), classes).stdout.splitlines()
    return {(owner, member) for owner, member, *flags in map(str.split, lines) if wanted in flags}


def annotated(facts, *annotations):
    return {(f["class"], f["member"]): f for f in facts if f["annotation"] in annotations}


def bounds(_):
    """the share of commons-lang3's methods whose effects get a bound"""
    jar = corpus.jar("commons-lang3")
    facts = inferred_facts(fresh_folder("bounds"), jar, "--kinds", "writes")
    bodies = methods(jar, "body")
    table("commons-lang3", "Methods and constructors with a body")
    for names in (["SideEffectFree"], ["WritesFields"], ["SideEffectFree", "WritesFields"]):
        found = bodies & annotated(facts, *names).keys()
        row(" or ".join(f"`@{name}`" for name in names), share(len(found), len(bodies)))


def without_purity(sources, folder):
    stripped = corpus.edited_copy(
        sources.folder, folder / "sources", "*.java", lambda text: PURITY.sub("", text)
    )
    return dataclasses.replace(sources, folder=stripped)


def inheriting_purity(stripped):
    """The methods that are marked even with no mark in the sources.

    A checker writes inherited annotations into the class files. Its answer is kept between runs.
    """
    kept = ROOT / "target/bench/inherited-purity"
    if not kept.exists():
        folder = fresh_folder("inherited-purity-unfinished")
        checkers.check(stripped, "resourceleak", folder)
        folder.rename(kept)
    return methods(kept / "classes", "pure")


def purity(_):
    """the share of plume-util's purity annotations that is recovered, and the misses"""
    folder = fresh_folder("purity")
    original = corpus.sources("plume-util")
    stripped = without_purity(original, folder)
    original.javac(folder, "-proc:none", class_path=corpus.qualifiers())
    marked = methods(folder / "classes", "pure")
    own = marked - inheriting_purity(stripped)
    facts = inferred_facts(folder, *stripped.as_input(), "--kinds", "writes")
    found = annotated(facts, "SideEffectFree").keys()
    table("plume-util", "Recovered")
    row("Marked by its authors", share(len(marked & found), len(marked)))
    row("Of those, not inheriting the mark", share(len(own & found), len(own)))

    writers = annotated(facts, "WritesFields")
    table("Missed", "Inferred instead")
    for method in sorted(own - found):
        row("`{}#{}`".format(*method), writers[method]["why"] if method in writers else "no bound")


def purity_warnings(_):
    """Nullness warnings on plume-util without its purity annotations, and with ours"""
    original = corpus.sources("plume-util")
    folder = fresh_folder("purity-warnings")
    stripped = without_purity(original, folder)
    stubsmith("infer", *stripped.as_input(), "-o", folder / "stubs")
    table("plume-util", "Nullness warnings")
    for name, label, sources, stubs in [
        ("published", "As published", original, None),
        ("stripped", "Purity annotations removed", stripped, None),
        ("stubsmith", "The same, with Stubsmith", stripped, folder / "stubs"),
    ]:
        output = fresh_folder("purity-warnings", name)
        checked = checkers.check(sources, "nullness", output, stubs=stubs, native=bool(stubs))
        row(label, checked.count)


def side_effects(arguments):
    """commons-net after --wpi nullness: our effects against -AassumeSideEffectFree"""
    sources = corpus.sources("commons-net")
    folder = fresh_folder("side-effects")
    ours = folder / "stubs"
    wpi = ["--wpi", "nullness", "--max-rounds", arguments.max_rounds]
    log = stubsmith("infer", *sources.as_input(), *wpi, "-o", ours).stderr
    plain = corpus.edited_copy(ours, folder / "plain", "*.astub", lambda s: EFFECTS.sub("", s))

    def check(name, stubs, *options):
        output = fresh_folder("side-effects", name)
        return checkers.check(sources, "nullness", output, *options, stubs=stubs, native=True)

    before = check("before", plain)
    assumed = check("assumed", plain, "-AassumeSideEffectFree")
    inferred = check("inferred", ours)
    possible = before.warnings - assumed.warnings
    reached = possible & (before.warnings - inferred.warnings)
    table("commons-net after `--wpi nullness`", "Nullness warnings")
    row("Without side-effect annotations", before.count)
    row("With `-AassumeSideEffectFree`", assumed.count)
    row("With Stubsmith's", inferred.count)
    both = share(sum(reached.values()), sum(possible.values()))
    row("Removed by the flag, and by Stubsmith too", both)
    print(*(line for line in log.splitlines() if line.startswith("warning: WPI")), sep="\n")
