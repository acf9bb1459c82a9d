"""libbraiding, the library behind SageMath's braid groups, as a peer to measure against.

`call` installs it into target/peer on first use, and runs it in a child process, since it crashes
on some inputs. Only the calls themselves are timed.
"""

import importlib
import json
import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
PACKAGE = "passagemath-libbraiding"
SET_FUNCTIONS = {"sc": "sliding_circuits", "uss": "ultrasummitset", "sss": "supersummitset"}


@dataclass
class Braid:
    """What libbraiding's wrapper asks of a Sage braid."""

    count: int
    word: list[int]

    def strands(self) -> int:
        return self.count

    def Tietze(self) -> tuple[int, ...]:
        return tuple(self.word)

    def parent(self) -> "Braid":
        return self


def interpreter() -> Path:
    """A Python that has the peer."""
    home = ROOT / "target" / "peer"
    python, marker = home / "bin" / "python", home / "installed"
    if not marker.exists():
        subprocess.run([sys.executable, "-m", "venv", home], check=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", PACKAGE], check=True)
        marker.touch()
    return python


def call(
    function: str, strands: int, cases: list[list[list[int]]], timeout: float | None = None
) -> tuple[float, list[Any]]:
    """Calls a function of `sage.libs.braiding` on the words of each case.

    Returns the seconds that all calls took, and their results. Raises
    `subprocess.SubprocessError` if the peer crashes or runs out of time.
    """
    child = subprocess.run(
        [interpreter(), __file__],
        input=json.dumps([function, strands, cases]),
        stdout=subprocess.PIPE,
        text=True,
        check=True,
        timeout=timeout,
    )
    seconds, results = json.loads(child.stdout)
    return seconds, results


def elements(name: str, result: list[Any]) -> list[Any]:
    """The elements of a set, which the peer groups in orbits except for the SSS."""
    return result if name == "sss" else [element for orbit in result for element in orbit]


def permutation(strands: int, factor: list[int]) -> tuple[int, ...]:
    """What identifies a simple braid, whichever of its words is given."""
    places = list(range(strands))
    for i in factor:
        places[i - 1], places[i] = places[i], places[i - 1]
    return tuple(places)


def serve() -> None:
    name, strands, cases = json.load(sys.stdin)
    function = getattr(importlib.import_module("sage.libs.braiding"), name)
    arguments = [[Braid(strands, word) for word in case] for case in cases]
    # The peer prints warnings, which must not get into the results.
    output = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    started = time.perf_counter()
    results = [function(*braids) for braids in arguments]
    with output:
        json.dump([time.perf_counter() - started, results], output)


if __name__ == "__main__":
    serve()
