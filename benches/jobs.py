"""What jobs and spilling cost, against the same enumerations in memory. Every size is checked.

Usage: python3 benches/jobs.py [overhead] [spill] [resume] [giant] [largest]

The first three are the default. `giant` takes minutes and about 30 GB in the temporary directory,
and `largest` a quarter of an hour and 55 GB. Nothing else should write to that disk meanwhile.
"""

import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from pathlib import Path

import command

MIB = 1 << 20
FREE_GB = {"giant": 30, "largest": 55}


@dataclass
class Workload:
    name: str
    word: str
    size: int

    @property
    def arguments(self) -> list[str]:
        return ["enumerate", "--set", "uss", self.word]

    def run(self, *flags: str) -> command.Run:
        return self.check(command.run(*self.arguments, *flags))

    def check(self, done: command.Run) -> command.Run:
        if done.answer["size"] != self.size:
            sys.exit(f"{self.name}: found {done.answer['size']} elements instead of {self.size}")
        return done


def rigid(strands: int) -> Workload:
    size = (4 if strands % 2 else 2) * 3 ** (strands - 3)
    return Workload(f"rigid on {strands}", command.rigid(strands), size)


def epsilon(strands: int) -> Workload:
    return Workload(f"ε on {strands}", command.epsilon(strands), (strands - 2) << (strands - 3))


def disk_bytes(directory: Path) -> int:
    return sum(512 * path.stat().st_blocks for path in directory.rglob("*"))


def stop_at(*arguments: str) -> float:
    """The seconds of a run that must stop at its size limit."""
    before = time.perf_counter()
    argv = [command.binary(), *arguments]
    if subprocess.run(argv, capture_output=True, check=False).returncode != 3:
        sys.exit(f"{arguments} did not stop at its limit")
    return time.perf_counter() - before


def overhead(job: Path) -> None:
    for workload, target in [(rigid(15), 1.25), (epsilon(22), 2.0)]:
        plain, saved = [], []
        for _ in range(3):
            shutil.rmtree(job, ignore_errors=True)
            plain.append(workload.run().seconds)
            saved.append(workload.run("--job", str(job)).seconds)
        memory, disk = statistics.median(plain), statistics.median(saved)
        print(
            f"{workload.name}: {memory:.2f} s in memory, {disk:.2f} s as a job:"
            f" {disk / memory:.2f} times (target {target});"
            f" {disk_bytes(job) / workload.size:.1f} bytes per element on disk"
        )


def spill(job: Path) -> None:
    workload = epsilon(25)
    memory = workload.run()
    print(f"{workload.name}: {memory.seconds:.1f} s and {memory.peak_bytes // MIB} MiB in memory")
    for flags in [[], ["--job", str(job)]]:
        done = workload.run("--memory", "256M", *flags)
        print(
            f"  under 256M{' as a job' if flags else ''}: {done.seconds:.1f} s,"
            f" {done.seconds / memory.seconds:.2f} times (target 3);"
            f" peak {done.peak_bytes // MIB} MiB (target 320)"
        )


def resume(job: Path) -> None:
    """Stops near the end. Resuming with the same limit then loads everything and adds nothing."""
    for workload, memory in [(rigid(15), "4G"), (epsilon(22), "4G"), (epsilon(22), "128M")]:
        shutil.rmtree(job, ignore_errors=True)
        flags = ["--max-size", str(workload.size * 8 // 10), "--memory", memory]
        spent = stop_at(*workload.arguments, "--job", str(job), *flags)
        loading = statistics.median(stop_at("resume", str(job), *flags) for _ in range(3))
        workload.run("--job", str(job))
        print(
            f"{workload.name} under {memory}: resuming takes {loading:.2f} s after {spent:.2f} s:"
            f" {loading / spent:.2f} of it (target 0.2)"
        )


def past_memory(workload: Workload, memory: str, job: Path) -> None:
    """Spill files have no names, so their peak is read from the file system."""
    shutil.rmtree(job, ignore_errors=True)
    used = [shutil.disk_usage(job.parent).used]
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(workload.run, "--memory", memory, "--job", str(job))
        while not wait([running], timeout=0.2).done:
            used.append(shutil.disk_usage(job.parent).used)
    done = running.result()
    print(
        f"{workload.name}: {workload.size:,} elements in {done.seconds:.0f} s under {memory},"
        f" {1e9 * done.seconds / workload.size:.0f} ns each; peak {done.peak_bytes // MIB} MiB;"
        f" {disk_bytes(job) / 1e9:.1f} GB on disk, {(max(used) - used[0]) / 1e9:.1f} at the peak"
    )


def giant(job: Path) -> None:
    for workload in [epsilon(27), rigid(19)]:
        past_memory(workload, "2G", job)


def largest(job: Path) -> None:
    past_memory(epsilon(29), "4G", job)


PARTS: dict[str, Callable[[Path], None]] = {
    "overhead": overhead,
    "spill": spill,
    "resume": resume,
    "giant": giant,
    "largest": largest,
}


def main() -> None:
    names = sys.argv[1:] or ["overhead", "spill", "resume"]
    if not set(names) <= set(PARTS):
        sys.exit(__doc__)
    needed = max(FREE_GB.get(name, 0) for name in names)
    if shutil.disk_usage(tempfile.gettempdir()).free < needed * 1e9:
        sys.exit(f"{tempfile.gettempdir()} has less than {needed} GB free; set TMPDIR")
    for name in names:
        with tempfile.TemporaryDirectory() as directory:
            PARTS[name](Path(directory) / "job")


if __name__ == "__main__":
    main()
