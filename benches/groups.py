"""Elements per second in Artin groups and dual structures, beside braids of the same rank.

In each group, seeded random words are drawn until nine have a set of at least 300 elements, which
is enumerated on one thread up to 10,000. A figure is the median of their rates, by the command's
own `seconds`, which include building the group. `cost` is the time of an element over that of a
classical braid, and its target is at most 20.

Usage: python3 benches/groups.py [GROUP ...]
"""

import json
import random
import statistics
import subprocess
import sys
from functools import cache
from typing import Any

import command

# A group, its structure and its rank.
ROWS = [
    ("artin:D6", "classical", 6),
    ("artin:E8", "classical", 8),
    ("artin:E7", "dual", 7),
    ("braid:8", "dual", 7),
    ("braid:24", "dual", 23),
]
SAMPLES, FEWEST, MOST = 9, 300, 10_000


def enumerate_once(word: str, flags: list[str]) -> dict[str, Any]:
    """A run that reaches the size limit exits with status 3, and still counts."""
    argv = [command.binary(), "enumerate", word, *flags, "--threads=1", "--json", "--quiet"]
    done = subprocess.run(argv, capture_output=True, check=False, text=True)
    if done.returncode not in (0, 3):
        sys.exit(done.stderr)
    answer: dict[str, Any] = json.loads(done.stdout)
    return answer


@cache
def rate(group: str, structure: str, rank: int, summit_set: str) -> float:
    flags = [f"--group={group}", f"--structure={structure}", f"--set={summit_set}"]
    flags.append(f"--max-size={MOST}")
    generator = random.Random(rank)
    letters = [*range(-rank, 0), *range(1, rank + 1)]
    rates: list[float] = []
    while len(rates) < SAMPLES:
        word = " ".join(map(str, generator.choices(letters, k=2 * rank)))
        answer = enumerate_once(word, flags)
        if answer["size"] >= FEWEST:
            seconds = min(answer["seconds"], enumerate_once(word, flags)["seconds"])
            rates.append(answer["size"] / seconds)
    return statistics.median(rates)


def main() -> None:
    print(f"{'group':10}{'structure':11}{'set':5}{'elements/s':>12}{'braids':>12}{'cost':>7}")
    for group, structure, rank in ROWS:
        if sys.argv[1:] and group not in sys.argv[1:]:
            continue
        for summit_set in ("sss", "uss", "sc"):
            ours = rate(group, structure, rank, summit_set)
            braids = rate(f"braid:{rank + 1}", "classical", rank, summit_set)
            print(
                f"{group:10}{structure:11}{summit_set:5}{ours:12,.0f}{braids:12,.0f}"
                f"{braids / ours:7.1f}",
                flush=True,
            )


if __name__ == "__main__":
    main()
