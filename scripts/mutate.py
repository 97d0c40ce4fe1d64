#!/usr/bin/env python3
"""Plants small random faults, one at a time, and says which of them the tests catch:

    scripts/mutate.py [--since=REVISION] FOLDER [COUNT] [SEED] [NUMBER...]

It works in a copy of the tree in FOLDER. Every place in the library and the harness is as likely as another; --since
keeps to the lines added since that revision. With numbers, only those of the faults are tried. A fault that survives
needs a test, unless it changes no behaviour.
"""
import concurrent.futures
import contextlib
import json
import os
import pathlib
import random
import re
import signal
import subprocess
import sys
import time
import typing

ROOT = pathlib.Path(__file__).resolve().parent.parent

# The start of a path, and a pattern for the tests that are likeliest to fail, which are run first. The first match counts.
AREAS = {
    "src/reader": r"^test_(reader|warnings|dialects)$|^cli\.(interpolate|outputs)\.test_|recorded.test_(programs|command)",
    "src/algorithms/rational": r"^test_(rational|black_box)$|^cli\.rational\.|recorded.test_counts",
    "src/algorithms/fast/direct": r"^test_(direct|answers)$|recorded.test_(counts|choices)",
    "src/algorithms/fast": r"^test_(packed|peel|answers)$|recorded.test_(counts|choices)",
    "src/poly": r"^test_(answers|direct|check|public)$",
    "src": r"^test_|^cli\.rational\.test_|baseline$|recorded.test_(programs|encodings|rings|claims|counts|choices|instances|command)",
    "bench/analysis": r"^test_(analysis|verdicts|misses|rankings|steps)$|^cli\.(compare|history|tracking)\.test_|recorded.*(reports|tracking)",
    "bench/config": r"^test_config$|^cli\.(run|tracking|entrants)\.test_|recorded.test_(configs|command|reports)",
    "bench/entrants": r"^cli\.(entrants|protocol|rational)\.test_|recorded.test_(answers|entrants)|_rows$",
    "bench/instances": r"^test_instances$|^cli\.(suite|rational)\.test_|baseline$|recorded.test_(instances|configs|command)",
    "bench/lemmas": r"^test_lemmas$|^cli\.claims\.test_",
    "bench/report": r"^test_(image_formats|rankings|helpers)$|^cli\.(report|figures|tables|paper|tracking)\.test_|recorded.*(reports|tracking)",
    "bench": r"^test_(table|runner|helpers|linux)$|^cli\.(run|shards|interpolate|timing|tracking|entrants|rational)\.test_|recorded.test_(?!programs|counts|choices)"}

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


def added_lines(tree: pathlib.Path, since: str) -> set[tuple[pathlib.Path, int]]:
    """A file that has only moved adds none."""
    changes = run("git", "diff", "--unified=0", "--find-renames", since, "--", "*.c", "*.h", folder=tree)
    changes.check_returncode()
    added = set()
    for part in changes.stdout.split("\n+++ b/")[1:]:
        for first, count in re.findall(r"^@@ \S+ \+(\d+)(?:,(\d+))? @@", part, re.M):
            added |= {(tree / part.partition("\n")[0], int(first) + line) for line in range(int(count or 1))}
    return added


def draw(tree, count, seed, since):
    pool, added = [], added_lines(tree, since) if since else None
    for path in sorted([*tree.glob("src/**/*.[ch]"), *tree.glob("bench/**/*.[ch]")]):
        if path.is_relative_to(tree / "bench/measurements") or path.is_relative_to(tree / "bench/external"):
            continue
        area = next(area for area in AREAS if str(path.relative_to(tree)).startswith(area))
        text = path.read_text(encoding="utf-8")
        pool += [(area, *place) for place in places(path) if added is None or (path, text.count("\n", 0, place[1]) + 1) in added]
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


class Suite:
    """The tests, run two at a time. Each may take several times as long as it did with no fault, and is then hung."""

    def __init__(self, build: pathlib.Path) -> None:
        self.build = build
        self.compile().check_returncode()
        listed = json.loads(run("ctest", "--show-only=json-v1", folder=build).stdout)["tests"]
        self.commands = {test["name"]: test["command"] for test in listed}
        record = build / "seconds.json"
        self.seconds: dict[str, float] = json.loads(record.read_text()) if record.exists() else {}
        self.require_passing([name for name in self.commands if name not in self.seconds])
        record.write_text(json.dumps(self.seconds))

    def compile(self) -> subprocess.CompletedProcess[str]:
        return run("cmake", "--build", ".", "--parallel", "2", folder=self.build)

    def passes(self, name: str) -> bool:
        started = time.monotonic()
        with subprocess.Popen(self.commands[name], cwd=self.build, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                              stderr=subprocess.DEVNULL, start_new_session=True) as test:
            with contextlib.suppress(subprocess.TimeoutExpired):
                test.wait(10 + 6 * self.seconds.get(name, 100))
            with contextlib.suppress(ProcessLookupError):
                os.killpg(test.pid, signal.SIGKILL)
        self.seconds.setdefault(name, time.monotonic() - started)
        return test.returncode == 0

    def failing(self, names: list[str], one_is_enough: bool) -> list[str]:
        failed: list[str] = []

        def try_one(name: str) -> None:
            if not (one_is_enough and failed) and not self.passes(name):
                failed.append(name)
        with concurrent.futures.ThreadPoolExecutor(2) as pool:
            list(pool.map(try_one, sorted(names, key=lambda name: self.seconds.get(name, 0), reverse=not one_is_enough)))
        return failed

    def require_passing(self, names: list[str]) -> None:
        self.compile().check_returncode()
        broken = self.failing(names, False)
        if broken:
            sys.exit(f"These fail with no fault planted, so nothing can be concluded: {' '.join(broken)}")


def search(faults: list[Fault], names: list[str], suite: Suite) -> dict[Fault, str]:
    """The faults that those tests catch, each with a test. Several are planted together, and halved while any test fails."""
    with planted(faults):
        suite.compile().check_returncode()
        failed = suite.failing(names, len(faults) == 1)
    if not failed or len(faults) == 1:
        return dict(zip(faults, failed))
    return search(faults[::2], failed, suite) | search(faults[1::2], failed, suite)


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
    # In a background job SIGINT is ignored, and the tests that send it would all fail.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    run("cmake", "-S", tree, "-B", build, "-DSLPI_TESTS=ON", "-DSLPI_COMMIT=mutant", folder=tree).check_returncode()
    suite, left, catchers = Suite(build), [], set()
    for fault in draw(tree, count, seed, since):
        if sys.argv[4:] and str(fault.number) not in sys.argv[4:]:
            continue
        try:
            caught = search([fault], [name for name in suite.commands if re.search(AREAS[fault.area], name)], suite)
        except subprocess.CalledProcessError:
            print(f"{fault}: does not build", flush=True)
            continue
        catchers |= set(caught.values())
        if caught:
            print(f"{fault}: caught by {caught[fault]}", flush=True)
        else:
            left.append(fault)
    print(f"{len(left)} are left for all the tests:", *left, sep="\n  ", file=sys.stderr, flush=True)
    caught = search(left, list(suite.commands), suite) if left else {}
    suite.require_passing(list(catchers | set(caught.values())))
    for fault in left:
        print(f"{fault}: {f'caught by {caught[fault]}' if fault in caught else 'SURVIVED'}", flush=True)


main()
