"""The Resource Leak Checker's warnings, with proofs alone and with proposals."""

import json
import random

from . import checkers, corpus
from .harness import fresh_folder, row, stubsmith, table

INPUTS = ["commons-net", "commons-io", "httpcore", "postgresql"]


def register(benchmarks):
    parser = benchmarks.add_parser(
        "leaks", help="the Resource Leak Checker's warnings, with and without proposals"
    )
    parser.add_argument("--input", nargs="+", choices=INPUTS)
    parser.add_argument("--sample", type=int, default=0, help="warnings and proposals to print")
    parser.add_argument("--seed", type=int, default=0, help="of the sample (default: 0)")
    parser.set_defaults(run=leaks)


def with_stubs(name, label, *options):
    """The checker's run, and the facts behind its stubs."""
    folder, inputs = fresh_folder("leaks", name, label), corpus.sources(name)
    output = ["-o", folder / "stubs", "--json", folder / "facts.json"]
    stubsmith("infer", *inputs.as_input(), *output, *options)
    checked = checkers.check(inputs, "resourceleak", folder, stubs=folder / "stubs", native=True)
    return checked, json.loads((folder / "facts.json").read_text(encoding="utf-8"))["facts"]


def leaks(arguments):
    table("Input", "Bare", "With proofs", "With proposals too", "Proposals")
    left, proposals = [], []
    for name in arguments.input or INPUTS:
        folder = fresh_folder("leaks", name, "bare")
        bare = checkers.check(corpus.sources(name), "resourceleak", folder)
        proved, _ = with_stubs(name, "proofs")
        checked, facts = with_stubs(name, "proposals", "--for", "resourceleak")
        proposed = [fact for fact in facts if fact.get("proposed")]
        row(name, bare.count, proved.count, checked.count, len(proposed))
        left += [f"{file}:{line}: {key}" for file, line, key in sorted(checked.warnings)]
        proposals += [
            f"@{fact['annotation']} on {fact['class']}#{fact.get('member', '')}: {fact['why']}"
            for fact in proposed
        ]
    for lines in (left, proposals):
        size = min(arguments.sample, len(lines))
        for line in random.Random(arguments.seed).sample(lines, size):
            print(line)
