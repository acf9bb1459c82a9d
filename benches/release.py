"""Compares this checkout with an earlier commit, in one run: build times, and large.tsv.

python3 benches/release.py all COMMIT         cold release builds, a rebuild, then large.tsv
python3 benches/release.py sets BINARY [N]    large.tsv alone, N times beside BINARY
python3 benches/release.py fresh BINARY       random words of the same kinds, beside BINARY

The two programs enumerate a set at the same time on one core, and their processor times are
compared. The system then alternates them every few milliseconds, so both meet the same drift in
the speed of the machine. That needs Linux.
"""

import csv
import math
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import command

Row = dict[str, str]


def build(tree: Path) -> float:
    environment = {**os.environ, "CARGO_TARGET_DIR": str(tree / "target")}
    subprocess.run(["cargo", "fetch", "--quiet"], cwd=tree, check=True)
    started = time.perf_counter()
    subprocess.run(["cargo", "build", "--release", "-q"], cwd=tree, env=environment, check=True)
    return time.perf_counter() - started


def edit(source: Path) -> None:
    """Changes the code of the first public function, and moves all lines after it."""
    text = source.read_text(encoding="utf-8")
    body = text.index("{\n", text.index("\npub fn ")) + 2
    source.write_text(f"{text[:body]}std::hint::black_box(0);\n{text[body:]}", encoding="utf-8")


def compare(commit: str) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        theirs, ours = Path(scratch, "theirs"), Path(scratch, "ours")
        for tree in theirs, ours:
            subprocess.run(["git", "clone", "--quiet", command.ROOT, tree], check=True)
        subprocess.run(["git", "checkout", "--quiet", commit], cwd=theirs, check=True)
        before, now = build(theirs), build(ours)
        print(
            f"cold build: {now:.0f} s against {before:.0f} s, {now / before:.2f} of the time",
            flush=True,
        )
        edit(ours / "src/solve/conjugacy.rs")
        print(f"rebuild after an edit in src/solve: {build(ours):.0f} s", flush=True)
        sets([str(tree / "target/release/garside") for tree in (theirs, ours)], large(), 5)


def large() -> list[Row]:
    with open(command.ROOT / "benches/large.tsv", encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def enumeration(row: Row) -> list[str]:
    flags = [f"--{key}={row[key]}" for key in ("group", "structure", "set")]
    return ["enumerate", *flags, "--threads=1", row["word"]]


def fresh() -> list[Row]:
    """For each row of large.tsv that is a random word, one as long whose set has a like size."""
    rng, rows = random.Random(1), []
    for row in large():
        word, size = [int(letter) for letter in row["word"].split()], int(row["size"])
        if row["name"] in {"rigid", "periodic", "rigid-long"}:
            continue
        rank = int(row["group"].split(":")[1].lstrip("D")) - row["group"].startswith("braid")
        # A word in all the generators is redrawn as one.
        every = list(range(1, rank + 1)) if len(set(map(abs, word))) == rank else []
        while True:
            letters = every + [rng.randint(1, rank) for _ in word[len(every) :]]
            rng.shuffle(letters)
            drawn = row | {"word": command.spaced([a * rng.choice([1, -1]) for a in letters])}
            found = command.run(*enumeration(drawn), f"--max-size={size}", may_stop=True).answer
            if found["complete"] and 20 * found["size"] > size:
                rows.append(drawn | {"size": str(found["size"])})
                break
    return rows


def sets(programs: list[str], rows: list[Row], times: int) -> None:
    ratios = []
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    print("| Row | Elements | Theirs, s | Ours, s | Ours over theirs |\n|---|---|---|---|---|")
    for row in rows:
        arguments = enumeration(row)
        seconds: list[list[float]] = [[], []]
        for _ in range(times):
            runs = command.together([[program, *arguments] for program in programs])
            if runs[0].answer["arrows"] != runs[1].answer["arrows"]:
                sys.exit(f"the programs count different arrows in {row}")
            for found, program, done in zip(seconds, programs, runs, strict=True):
                if done.answer["size"] != int(row["size"]):
                    sys.exit(f"{program} found {done.answer['size']} elements in {row['name']}")
                found.append(done.processor_seconds)
        before, now = map(statistics.mean, seconds)
        ratios.append(now / before)
        cells = f"{int(row['size']):,} | {before:.3f} | {now:.3f} | {now / before:.2f}"
        print(f"| `{row['name']}` | {cells} |", flush=True)
    print(f"geometric mean: {math.prod(ratios) ** (1 / len(ratios)):.2f}")


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["all", commit]:
            compare(commit)
        case ["sets", other, *times]:
            sets([other, command.binary()], large(), int(times[0]) if times else 5)
        case ["fresh", other]:
            sets([other, command.binary()], fresh(), 5)
        case _:
            sys.exit(__doc__)
