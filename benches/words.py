"""Normal forms and conjugacy of random words of 2,000 letters, on one thread beside libbraiding.

Our time is that of the whole process, and the peer's that of its call alone. The normal forms must
be the same, and both sides must find a conjugator.

Usage: python3 benches/words.py [normal-form | conjugate] [STRANDS ...]
"""

import subprocess
import sys

import command
import peer
from command import spaced
from peer import permutation

LETTERS = 2000
WORDS = 3
TARGET = 100
# The peer is stopped after so many seconds, and the ratio is then a lower bound.
PATIENCE = 30


def pairs(strands: int) -> list[tuple[list[int], list[int]]]:
    """Seeded words x, each with its conjugate by a word half as long."""
    flags = [f"-n{strands}", f"--length={LETTERS}", f"--count={WORDS}", "--seed=1"]
    drawn = command.run("random", "--pairs", *flags).answer["pairs"]
    return [(pair["x"], pair["y"]) for pair in drawn]


def show(task: str, strands: int, theirs: float, ours: float, bound: str = "") -> None:
    ratio = theirs / ours
    print(
        f"{task:13}{strands:8}{f'{bound}{theirs:.2f}':>15}{1e3 * ours:12.2f}"
        f"{f'{bound}{ratio:.0f}':>8}{'' if ratio >= TARGET else '  short of its target'}",
        flush=True,
    )


def normal_form(strands: int) -> None:
    words = [x for x, _ in pairs(strands)]
    theirs, forms = peer.call("leftnormalform", strands, [[x] for x in words])
    ours = 0.0
    for x, ([inf], *factors) in zip(words, forms, strict=True):
        run = command.median("normal-form", f"-n{strands}", spaced(x), budget=0.2)
        # A simple braid has many words, so compare the permutations.
        found = [permutation(strands, factor) for factor in run.answer["factors"]]
        if run.answer["inf"] != inf or found != [permutation(strands, f) for f in factors]:
            sys.exit(f"the normal forms differ on {strands} strands")
        ours += run.seconds
    show("normal-form", strands, theirs / WORDS, ours / WORDS)


def conjugate(strands: int) -> None:
    x, y = pairs(strands)[0]
    run = command.median("conjugate", f"-n{strands}", spaced(x), spaced(y), "--threads=1")
    # The filters see through a conjugate that is spelled c⁻¹xc, so time the search as well.
    search = command.median(
        "conjugate", f"-n{strands}", spaced(x), spaced(y), "--threads=1", "--no-filters"
    )
    if not (run.answer["conjugate"] and search.answer["conjugate"]):
        sys.exit(f"garside finds no conjugator on {strands} strands")
    try:
        theirs, [conjugator] = peer.call("conjugatingbraid", strands, [[x, y]], timeout=PATIENCE)
        bound = ""
    except subprocess.TimeoutExpired:
        theirs, bound = PATIENCE, ">"
    else:
        if not conjugator:
            sys.exit(f"libbraiding finds no conjugator on {strands} strands")
    show("conjugate", strands, theirs, run.seconds, bound)
    show("  no filters", strands, theirs, search.seconds, bound)


def main() -> None:
    tasks = {"normal-form": normal_form, "conjugate": conjugate}
    names = [word for word in sys.argv[1:] if not word.isdigit()] or list(tasks)
    counts = [int(word) for word in sys.argv[1:] if word.isdigit()] or [10, 50]
    if unknown := set(names) - set(tasks):
        sys.exit(f"no task {', '.join(sorted(unknown))}; there are {', '.join(tasks)}")
    print("task          strands  libbraiding s  garside ms   ratio")
    for name in names:
        for strands in counts:
            tasks[name](strands)


if __name__ == "__main__":
    main()
