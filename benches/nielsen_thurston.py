"""Compares the types that `garside inspect` gives random braids with those of libbraiding.

Prints each difference, and exits with status 1 if there is one.
"""

import argparse
import random
import subprocess
import sys
from collections import Counter

import command
import peer

STRANDS = range(3, 8)


def random_word(generator: random.Random, strands: int) -> list[int]:
    """A short word, positive one time in four, or a small power of one: all three types occur."""
    signs = [1] if generator.random() < 0.25 else [1, -1]
    length = generator.randint(1, 4 * strands)
    word = [generator.choice(signs) * generator.randrange(1, strands) for _ in range(length)]
    return word * generator.choice([1, 1, 1, 2])


def peer_types(strands: int, words: list[list[int]]) -> list[str]:
    """The peer's answers, or why it has none."""
    try:
        return peer.call("thurston_type", strands, [[word] for word in words], timeout=5)[1]
    except subprocess.SubprocessError as error:
        if len(words) == 1:
            return ["too slow" if isinstance(error, subprocess.TimeoutExpired) else "crashed"]
        return [answer for word in words for answer in peer_types(strands, [word])]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=2000, help="the number of braids")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    generator = random.Random(arguments.seed)
    outcomes: Counter[tuple[str, str]] = Counter()
    for batch, first in enumerate(range(0, arguments.count, 20)):
        strands = STRANDS[batch % len(STRANDS)]
        words = [random_word(generator, strands) for _ in range(min(20, arguments.count - first))]
        for word, theirs in zip(words, peer_types(strands, words), strict=True):
            ours = command.run("inspect", "-n", str(strands), str(word)).answer["type"]
            outcomes[ours, theirs] += 1
            if ours != theirs:
                print(f"{strands} strands, {word}: {ours} against {theirs}", flush=True)
    print("| garside | libbraiding | braids |\n|---|---|---|")
    for (ours, theirs), count in outcomes.most_common():
        print(f"| {ours} | {theirs} | {count} |")
    sys.exit(any(theirs not in (ours, "too slow", "crashed") for ours, theirs in outcomes))


if __name__ == "__main__":
    main()
