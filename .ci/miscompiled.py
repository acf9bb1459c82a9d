"""Looks for one known miscompilation in the optimised code of the workspace.

rustc 1.95 deletes the comparison in `let b = x != 0` when b is both branched on and used as a
value, so that optimised builds read an undefined b. Tests at a lower optimisation level cannot see
that. This reads the optimised MIR, and fails on any Boolean that is read but never assigned.
"""

import os
import re
import subprocess
import sys

TARGETS = [
    ["-p", "garside", "--lib"],
    ["-p", "garside", "--bin", "garside"],
    ["-p", "garside-jobs", "--lib"],
    ["-p", "garside-storage", "--lib"],
    ["-p", "garside-cluster", "--lib"],
]
FLAGS = ["-Copt-level=3", "-Cdebug-assertions=off", "-Coverflow-checks=off", "-Zunpretty=mir"]


def undefined(function: str) -> list[str]:
    """The Boolean locals of a function that are read but never assigned."""
    return [
        local
        for local in re.findall(r"let (?:mut )?(_[1-9]\d*): bool;", function)
        if re.search(rf"(copy|move) {local}\b", function)
        and not re.search(rf"^\s*{local} = ", function, re.MULTILINE)
    ]


def main() -> None:
    # Printing MIR alone is an unstable option, and incremental builds inline less.
    environment = {**os.environ, "RUSTC_BOOTSTRAP": "1", "CARGO_INCREMENTAL": "0"}
    for target in TARGETS:
        argv = ["cargo", "rustc", "--quiet", "--profile", "check", *target, "--", *FLAGS]
        mir = subprocess.check_output(argv, env=environment, text=True)
        functions = re.split(r"\n(?=fn |const |static )", mir)
        if len(functions) < 2:
            sys.exit(f"no MIR was printed for {' '.join(target)}")
        for function in functions:
            if found := undefined(function):
                sys.exit(f"{', '.join(found)} is never assigned in {function.splitlines()[0]}")
    print("no comparison was optimised away")


if __name__ == "__main__":
    main()
