"""Times the conjugacy methods against each other, and the commands that look at a whole set."""

import random
import subprocess

import command

METHODS = ["sc", "uss", "black-grey", "auto"]
TIME_LIMIT = "8"


def signed(signs: str) -> list[int]:
    """Each generator once, with the given signs."""
    return [i if sign == "+" else -i for i, sign in enumerate(signs, 1)]


def shuffled(word: list[int]) -> list[int]:
    """A conjugate, as long as the word holds each generator once."""
    return random.Random(1).sample(word, len(word))


def pairs() -> list[tuple[str, list[int], list[int]]]:
    rigid16, rigid22 = signed("+-" * 7 + "+"), signed("+-" * 10 + "+")
    loose = signed("++--" * 4 + "+")
    return [
        ("rigid, 16 strands", rigid16, shuffled(rigid16)),
        ("the same against its mirror image", rigid16, [-letter for letter in rigid16]),
        ("rigid, 22 strands", rigid22, shuffled(rigid22)),
        ("the same against `1 -2`", rigid22, [1, -2]),
        ("signs `++--`, 18 strands", loose, shuffled(loose)),
    ]


def methods() -> None:
    print("| Pair | Conjugate |", " | ".join(f"`{method}`" for method in METHODS), "|")
    print("|---" * (2 + len(METHODS)) + "|")
    for name, x, y in pairs():
        cells, answers = [], set()
        for method in METHODS:
            flags = ["--method", method, "--no-filters", "--threads", "1"]
            try:
                run = command.median(
                    "conjugate", str(x), str(y), *flags, "--time-limit", TIME_LIMIT
                )
            except subprocess.CalledProcessError as error:
                if error.returncode != 3:
                    raise
                cells.append(f"over {TIME_LIMIT} s")
            else:
                answers.add(run.answer["conjugate"])
                cells.append(f"{run.seconds * 1000:,.0f} ms")
        (answer,) = answers
        print(f"| {name} | {'yes' if answer else 'no'} |", " | ".join(cells), "|", flush=True)


def whole_sets() -> None:
    print("| Word | USS | `enumerate` | `components` | `centralizer` | `inspect` |")
    print("|---" * 6 + "|")
    for name, arguments in [
        ("`1 -2 3 … -14`", [command.rigid(15)]),
        ("`1 15 14 … 1`", [command.epsilon(16)]),
        ("`1 -2 3 … 9` on 13 strands", [command.rigid(10), "-n", "13"]),
    ]:
        runs = [command.run("enumerate", "--set", "uss", *arguments)]
        runs += [command.run(task, *arguments) for task in ["components", "centralizer", "inspect"]]
        cells = [f"{run.seconds:.3f} s" for run in runs]
        print(f"| {name} | {runs[0].answer['size']:,} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    methods()
    print()
    whole_sets()
