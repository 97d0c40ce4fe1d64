#!/usr/bin/env python3
"""Plants small random faults, one at a time, and says which of them the tests catch:

    scripts/mutate.py [--since=REVISION] FOLDER [COUNT] [SEED] [NUMBER...]

It works in a copy of the tree in FOLDER. Every place in the library and the harness is as likely as another; --since
keeps to the lines added since that revision. With numbers, only those of the faults are tried. A fault that survives
needs a test, unless it changes no behaviour.
"""
import contextlib
import os
import pathlib
import random
import re
import subprocess
import sys
import typing

ROOT = pathlib.Path(__file__).resolve().parent.parent

# The start of a path, and a pattern for the tests that are likeliest to fail, which are run first. The first match counts.
AREAS = {
    "src/reader": r"^test_(reader|warnings)$|^cli\.(interpolate|outputs)\.test_",
    "src/slp": r"^test_(determinant|division|probe|public|reader)$",
    "src/algorithms": r"^test_(paper|later|packed|claims|peel|conformance)$|baseline",
    "src": r"^test_",
    "bench/analysis": r"^test_(analysis|verdicts)$|^cli\.(compare|claims|history)\.test_",
    "bench/config": r"^test_config$|^cli\.(run|entrants)\.test_",
    "bench/entrants": r"^cli\.(entrants|protocol)\.test_",
    "bench/instances": r"^test_instances$|^cli\.suite\.test_|baseline",
    "bench/report": r"^cli\.(report|figures|tables|claims)\.test_",
    "bench": r"^test_table$|^cli\.(run|resume|shards|interpolate|failures)\.test_"}

SWAPS = {" < ": " <= ", " <= ": " < ", " > ": " >= ", " >= ": " > ", " == ": " != ", " != ": " == ", " && ": " || ", " || ": " && ",
         " + ": " - ", " - ": " + ", " += ": " -= ", " / ": " * ", "true": "false", "false": "true", "fmax": "fmin", "fmin": "fmax"}


class Fault(typing.NamedTuple):
    number: int
    area: str
    path: pathlib.Path
    start: int
    word: str

    def __str__(self):
        line = self.path.read_text(encoding="utf-8").count("\n", 0, self.start) + 1
        return f"{self.number} {self.path}:{line}: {self.word.strip()} to {SWAPS[self.word].strip()}"


def places(path):
    """Each swap that the file allows, outside comments, strings and directives."""
    text = path.read_text(encoding="utf-8")
    code = re.sub(r'/\*.*?\*/|"(?:\\.|[^"\\])*"|^#[^\n]*', lambda found: "@" * len(found[0]), text, flags=re.S | re.M)
    return [(path, found.start(), found[0]) for found in re.finditer("|".join(map(re.escape, SWAPS)), code)]


def added_lines(tree: pathlib.Path, path: pathlib.Path, since: str) -> set[int]:
    changes = run("git", "diff", "--unified=0", since, "--", path, folder=tree)
    changes.check_returncode()
    hunks = re.findall(r"^@@ \S+ \+(\d+)(?:,(\d+))? @@", changes.stdout, re.M)
    return {line for first, count in hunks for line in range(int(first), int(first) + int(count or 1))}


def draw(tree, count, seed, since):
    pool = []
    for path in sorted([*tree.glob("src/**/*.[ch]"), *tree.glob("bench/**/*.[ch]")]):
        area = next(area for area in AREAS if str(path.relative_to(tree)).startswith(area))
        text, added = path.read_text(encoding="utf-8"), added_lines(tree, path, since) if since else None
        pool += [(area, *place) for place in places(path) if added is None or text.count("\n", 0, place[1]) + 1 in added]
    return [Fault(number, *place) for number, place in enumerate(random.Random(seed).sample(pool, count), 1)]


def run(*command, folder):
    return subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, errors="replace", check=False)


@contextlib.contextmanager
def planted(faults):
    originals = {fault.path: fault.path.read_text(encoding="utf-8") for fault in faults}
    try:
        # Last first, since a swap may change the length.
        for path, start, word in sorted({(fault.path, fault.start, fault.word) for fault in faults}, reverse=True):
            text = path.read_text(encoding="utf-8")
            path.write_text(text[:start] + SWAPS[word] + text[start + len(word):], encoding="utf-8")
        yield
    finally:
        for path, text in originals.items():
            path.write_text(text, encoding="utf-8")


def failures(output: str) -> list[str]:
    return re.findall(r"^\s+\d+ - (\S+) \((?!Skipped)", output, re.M)


def outcome(fault, tests, build):
    """None if it survives those tests."""
    with planted([fault]):
        if run("cmake", "--build", ".", "--parallel", "2", folder=build).returncode != 0:
            return "does not build"
        failed = failures(run("ctest", "-j2", "--stop-on-failure", "-R", tests, folder=build).stdout)
    return f"caught by {failed[0]}" if failed else None


def failing_tests(faults, build):
    with planted(faults):
        run("cmake", "--build", ".", "--parallel", "2", folder=build).check_returncode()
        return failures(run("ctest", "-j2", folder=build).stdout)


def main():
    since = sys.argv.pop(1).partition("=")[2] if sys.argv[1:] and sys.argv[1].startswith("--since=") else None
    if len(sys.argv) < 2 or not all(word.isdigit() for word in sys.argv[2:]):
        sys.exit(__doc__)
    tree = pathlib.Path(sys.argv[1]).resolve()
    count = int(sys.argv[2]) if len(sys.argv) > 2 else 40
    seed = int(sys.argv[3]) if len(sys.argv) > 3 else 1
    if not tree.exists():
        subprocess.run(["git", "clone", "--quiet", ROOT, tree], check=True)
    build = tree / "build"
    os.environ["SLPI_TEST_ALL"] = "1"
    run("cmake", "-S", tree, "-B", build, "-DSLPI_TESTS=ON", "-DSLPI_COMMIT=mutant", "-DSLPI_TEST_TIMEOUT=90", folder=tree).check_returncode()
    left = []
    for fault in draw(tree, count, seed, since):
        if not sys.argv[4:] or str(fault.number) in sys.argv[4:]:
            result = outcome(fault, AREAS[fault.area], build)
            if result:
                print(f"{fault}: {result}", flush=True)
            else:
                left.append(fault)
    # All tests take minutes, so they run once with the rest planted together. Those that fail then meet each fault alone.
    suspects = failing_tests(left, build) if left else []
    pattern = "^(" + "|".join(map(re.escape, suspects)) + ")$"
    if suspects:
        run("cmake", "--build", ".", "--parallel", "2", folder=build).check_returncode()
        broken = failures(run("ctest", "-j2", "-R", pattern, folder=build).stdout)
        if broken:
            sys.exit(f"These fail with no fault planted, so nothing can be concluded: {' '.join(broken)}")
    for fault in left:
        print(f"{fault}: {suspects and outcome(fault, pattern, build) or 'SURVIVED'}", flush=True)


main()
