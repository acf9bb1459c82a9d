"""Inputs that several test files share."""

import csv
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def fixture(name: str) -> list[dict[str, str]]:
    """The rows of a table of reference answers, which the Rust tests use too."""
    with open(ROOT / "tests" / "fixtures" / name, encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def rigid(strands: int) -> list[int]:
    """1 -2 3 …, whose SC has 2·3^(n-3) elements for even n, and 4·3^(n-3) for odd n."""
    return [i if i % 2 else -i for i in range(1, strands)]


@dataclass
class SageInteger:
    """An integer that is no `int`."""

    value: int

    def __index__(self) -> int:
        return self.value


@dataclass
class SageWord:
    """Like an element of one of Sage's Artin groups."""

    letters: list[int]

    def Tietze(self) -> tuple[SageInteger, ...]:
        return tuple(map(SageInteger, self.letters))


@dataclass
class SageBraid(SageWord):
    count: int

    def strands(self) -> SageInteger:
        return SageInteger(self.count)
