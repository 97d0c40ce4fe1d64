#!/usr/bin/env python3
"""Races whole commands: `auto` against our named methods, FLINT among them, and against PARI.

    race.py SLPBENCH kinds [SCALE]
    race.py SLPBENCH random FIRST_SEED COUNT
    race.py SLPBENCH show SEED

Each reads a file and prints the answer to another. A rival is stopped once it can no longer be the best.
"""
import dataclasses
import filecmp
import math
import pathlib
import re
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time

from programs import Program, kinds, random_program

LIMIT_S = 10
MEMORY_MB = 8000
METHODS = ["packed", "flint", "peel", "expand"]
# Above this a second run changes little.
REPEATED_BELOW_S = 0.2


def slp_text(program: Program) -> str:
    text = "\n".join(program.statements).replace("'", "") + "\n"
    return "generator a\n" + text if re.search(r"\ba\b", text) else text


def gp_text(program: Program) -> str:
    """gp works in the ring from the start, and a long sum is `vecsum`, which needs no deep stack."""
    extension = re.fullmatch(r"GF\((.*)\^(\d)\)", program.ring)
    modulus = program.ring.removeprefix("GF").removeprefix("Z/")
    one = f"(a = ffgen([{extension[1]}, {extension[2]}], 'a))^0" if extension else f"Mod(1, {modulus})"
    names = sorted(set(re.findall(r"x\d+", " ".join(program.statements))), key=lambda name: int(name[1:]))
    eliminated = sorted(set(re.findall(r"'(x\d+)", program.statements[-1])))
    lines = [f"'{name};" for name in eliminated + names]
    if program.ring not in ("Z", "Q"):
        lines += [f"one = {one};", *(f"{name} = one*'{name};" for name in names)]
    last = program.statements[-1]
    if last.count(" + ") > 500 and "(" not in last and "[" not in last:
        last = f"vecsum([{last.replace(' + ', ',')}])"
    return "\n".join([*lines, *(f"{line};" for line in program.statements[:-1]), f"print({last});", "quit\n"])


def run_once(command: list[str], answer: pathlib.Path, limit: float) -> float:
    """Infinite unless it printed an answer, and no complaint, in time."""
    with open(answer, "wb") as output:
        start = time.perf_counter()
        with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.PIPE) as process:
            try:
                messages = process.communicate(timeout=limit)[1]
            except subprocess.TimeoutExpired:
                process.kill()
                return math.inf
        seconds = time.perf_counter() - start
    return seconds if process.returncode == 0 and b"***" not in messages and answer.stat().st_size > 0 else math.inf


def seconds_of(command: list[str], answer: pathlib.Path, limit: float) -> float:
    first = run_once(command, answer, limit)
    return min(first, run_once(command, answer, LIMIT_S)) if first < REPEATED_BELOW_S else first


@dataclasses.dataclass
class Result:
    auto: float
    rival: str = "none"
    best: float = math.inf

    def ratio(self) -> float:
        """1 where no rival is faster."""
        return self.auto / min(self.best, self.auto) if math.isfinite(self.auto) else math.inf


def race(slpbench: str, program: Program, folder: pathlib.Path) -> Result:
    (folder / "f.slp").write_text(slp_text(program))
    (folder / "f.gp").write_text(gp_text(program))
    ours = [slpbench, "interpolate", str(folder / "f.slp"), "-q", "--ring", program.ring, "--memory-mb", str(MEMORY_MB)]
    rivals = {name: [*ours, "--algorithm", name] for name in METHODS}
    rivals["PARI"] = ["gp", "-q", "-f", "-s", "2000000000", str(folder / "f.gp")]
    result = Result(seconds_of(ours, folder / "auto", LIMIT_S))
    for name, command in rivals.items():
        # Half as long again, so that noise cannot stop the best.
        seconds = seconds_of(command, folder / name, min(1.5 * min(result.auto, result.best), LIMIT_S))
        if name in METHODS and math.isfinite(seconds + result.auto) and not filecmp.cmp(folder / "auto", folder / name, False):
            sys.exit(f"{program.name}: auto and {name} differ")
        if seconds < result.best:
            result.rival, result.best = name, seconds
    return result


def summarise(results: list[Result]) -> None:
    ratios = sorted(result.ratio() for result in results if math.isfinite(min(result.auto, result.best)))
    print(f"\n{len(results)} programs, of which nothing answered {len(results) - len(ratios)} in {LIMIT_S} s")
    for low, high in ((0, 1), (1, 1.25), (1.25, 1.5), (1.5, 2), (2, 3), (3, math.inf)):
        print(f"above {low}, up to {high}: {sum(low < ratio <= high for ratio in ratios)}")
    print(f"median {statistics.median(ratios):.2f}, worst {ratios[-1]:.2f}")


def main(slpbench: str, part: str, *numbers: int) -> None:
    if part == "show":
        program = random_program(numbers[0])
        print(f"# {program.name}, over {program.ring}\n{slp_text(program)}", end="")
        return
    if shutil.which("gp") is None:
        sys.exit("gp is needed: apt-get install pari-gp")
    resource.setrlimit(resource.RLIMIT_STACK, (resource.getrlimit(resource.RLIMIT_STACK)[1],) * 2)
    programs = kinds(*numbers or [1]) if part == "kinds" else map(random_program, range(numbers[0], sum(numbers)))
    results = []
    print("| Program | Ring | `auto`, s | Best rival | Its s | Ratio |\n|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for program in programs:
            result = race(slpbench, program, pathlib.Path(folder))
            results.append(result)
            print(f"| {program.name} | {program.ring} | {result.auto:.3f} | {result.rival} | {result.best:.3f} | "
                  f"{result.ratio():.2f} |", flush=True)
    summarise(results)


if __name__ == "__main__":
    if (sys.argv[2:3], len(sys.argv) - 3) not in ((["kinds"], 0), (["kinds"], 1), (["random"], 2), (["show"], 1)):
        sys.exit(__doc__)
    main(sys.argv[1], sys.argv[2], *map(int, sys.argv[3:]))
