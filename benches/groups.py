"""Elements per second in Artin groups and dual structures, beside braids of the same rank.

Each row enumerates, on one thread, one set of the same seeded words in both groups, up to a size
limit. The time is the command's own `seconds`, which includes building the group.

Usage: python3 benches/groups.py [GROUP ...]
"""

import json
import random
import subprocess
import sys
from functools import cache

import command

# A group, its structure and its rank.
ROWS = [
    ("artin:D6", "classical", 6),
    ("artin:E8", "classical", 8),
    ("artin:E7", "dual", 7),
    ("braid:8", "dual", 7),
    ("braid:24", "dual", 23),
]
MOST_ELEMENTS = 20_000


def words(rank: int) -> list[str]:
    """The word 1 -2 3 ..., and shuffles of that with as many random letters again."""
    generator = random.Random(rank)
    found = [command.rigid(rank + 1)]
    for _ in range(5):
        letters = [*range(1, rank + 1), *generator.choices(range(1, rank + 1), k=rank)]
        generator.shuffle(letters)
        found.append(" ".join(str(generator.choice([i, -i])) for i in letters))
    return found


@cache
def rate(group: str, structure: str, rank: int, summit_set: str) -> float:
    """Elements per second. A run that reaches the size limit exits with status 3."""
    flags = [f"--group={group}", f"--structure={structure}", f"--set={summit_set}"]
    flags += [f"--max-size={MOST_ELEMENTS}", "--threads=1", "--json", "--quiet"]
    elements, seconds = 0, 0.0
    for word in words(rank):
        argv = [command.binary(), "enumerate", word, *flags]
        done = subprocess.run(argv, capture_output=True, check=False, text=True)
        if done.returncode not in (0, 3):
            sys.exit(done.stderr)
        answer = json.loads(done.stdout)
        elements += answer["size"]
        seconds += answer["seconds"]
    return elements / seconds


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
