"""Injects failures into slpbench's commands, one after another, and judges what each leaves.

    failures.py BUILD_DIR [--sample N] [--kinds KIND,...] [--drawn] [--without CASE] CASE...
    failures.py BUILD_DIR --list

A command must end with 0 and its whole output. Or else it must end with 1 or 2, name the place and the cause, leave each
file as it was or as it should become, and succeed when it is run again.
"""
import argparse
import csv
import errno
import fnmatch
import functools
import io
import itertools
import json
import os
import re
import resource
import shlex
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, Iterator, Optional

Files = dict[str, bytes]

# As in inject.c.
CAUSES = {"write": errno.ENOSPC, "close": errno.EIO, "create": errno.EDQUOT, "rename": errno.EROFS, "start": errno.ENOMEM}
OF_CHILDREN = ("kill", "empty", "half")
KINDS = (*CAUSES, *OF_CHILDREN, "status", "size", "output", "messages")
TOOLS = ("gnuplot", "hyperfine", "valgrind", "git")
CRASH = b'"status": "crash"'
MEASURED = re.compile(r"_s$|_kb$|^created$|^pairing$|^disturbed$|^runs$|^timing$|^load|instructions")

SWEEP = {"T": [2, 4], "n": 2, "log2_D": 4}
SMALL = {"name": "small", "algorithms": ["expand"], "instances": 1, "timing": "cold", "sweep": SWEEP}
INPUTS = {
    "small.json": json.dumps(SMALL),
    "wider.json": json.dumps(SMALL | {"sweep": SWEEP | {"T": [2, 4, 8]}}),
    "renamed.json": json.dumps(SMALL | {"algorithms": [{"name": "expand", "label": "mine"}]}),
    "file.json": json.dumps(SMALL | {"family": "file", "sweep": {"file": "f.slp"}}),
    "entrant.json": json.dumps(SMALL | {"family": "file", "sweep": {"file": "f.slp"}, "algorithms": [
        {"label": "mine", "command": ["cat", "answer"], "version": ["echo", "1.0"]}]}),
    "answer": "x1^2 + 2*x1*x2 + x2^2\n",
    "f.slp": "(x + y)^2\n",
    "long.slp": "(x + y + z + 1)^16\n",
    "style.json": '{"font_size": 12}',
}


@dataclass(frozen=True)
class Case:
    command: str
    before: tuple[str, ...] = ()  # commands that make its input, and the earlier files that it replaces
    timed: tuple[str, ...] = ()  # the outputs that are text with times in it
    again: str = ""  # flags that running it again needs


RUN = "run small.json -o r"
PAIRED = "compare --against {slpbench} small.json -o c --no-times --no-memory"
RESUMED: dict[str, Any] = {"timed": ("stdout",), "again": "--retry"}
# Each command has a case of its own name.
CASES = {
    "run": Case("run small.json -o r --jobs 2", **RESUMED),
    "run-more": Case("run wider.json -o r", (RUN,), **RESUMED),
    "run-renamed": Case("run renamed.json -o r", (RUN,), **RESUMED),
    "run-file": Case("run file.json -o deep/r", **RESUMED),
    "run-entrant": Case("run entrant.json -o r", **RESUMED),
    "run-instructions": Case("run file.json -o r --instructions", **RESUMED),
    "run-dry": Case("run ci --dry-run"),
    "plot": Case("plot r --only *-time -o new", (RUN,)),
    "plot-again": Case("plot r --only *-time --style style.json", (RUN, "plot r --only *-time")),
    "report": Case("report r", (RUN,)),
    "report-again": Case("report r", (RUN, "report r", "run wider.json -o r")),
    "fit": Case("fit r", (RUN,)),
    "compare": Case("compare r r --no-times --no-memory --markdown summary.md", (RUN,)),
    "compare-against": Case(PAIRED, timed=("stdout", "c/summary.md")),
    "merge": Case("merge a b -o m", ("run small.json -o a --shard 1/2", "run small.json -o b --shard 2/2", "merge a -o m")),
    "merge-file": Case("merge r -o m", ("run file.json -o r",)),
    "reproduce": Case("reproduce r", (RUN,), timed=("stdout",)),
    "reproduce-kept": Case("reproduce r -o again", (RUN,), timed=("stdout",)),
    "replay": Case("replay r --row 1", (RUN,)),
    "crosscheck": Case("crosscheck r --runs 2", (RUN,), timed=("stdout", "r/crosscheck.csv")),
    "lemmas": Case("lemmas --instances 1 -o r"),
    "export": Case("export r --format bencher", (RUN,)),
    "history": Case("history s -o h", ("run file.json -o r", "history r -o h", "run small.json -o s")),
    "interpolate": Case("interpolate long.slp --quiet --stats stats.json", ("interpolate f.slp --stats stats.json",)),
    "interpolate-json": Case("interpolate long.slp --quiet --format json"),
    "generate": Case("generate -T 300 -n 3 -D 99 -o g.slp --answer g.terms", ("generate -T 2 -D 9 -o g.slp",)),
    "generate-printed": Case("generate -T 300 -n 3 -D 99"),
    "list": Case("list"),
    "help": Case("help run"),
    "version": Case("--version"),
}


@dataclass(frozen=True)
class Outcome:
    status: int
    messages: str
    files: Files  # without their times; standard output is one of them


@dataclass(frozen=True)
class Fault:
    name: str
    outcome: Outcome
    wanted: tuple[str, ...]  # patterns for the place and the cause
    is_fatal: bool = False  # whatever seems to have been written
    kills: bool = False  # a process that is killed cannot remove its own temporary folder


def without_times(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: without_times(item) for key, item in value.items() if not MEASURED.search(key)}
    return value


def exact_rows(data: bytes) -> bytes:
    header, *rows = csv.reader(io.StringIO(data.decode()))
    if not data.endswith(b"\n") or any(len(row) != len(header) for row in rows):
        return data
    return "".join(sorted(json.dumps(without_times(dict(zip(header, row)))) + "\n" for row in rows)).encode()


def is_whole_log(data: bytes) -> bool:
    parts = re.fullmatch(rb"== standard error: (\d+) bytes? ==\n(.*)\n== standard output: (\d+) bytes? ==\n(.*)", data, re.S)
    return parts is not None and (int(parts[1]), int(parts[3])) == (len(parts[2]), len(parts[4]))


def is_results(name: str) -> bool:
    return re.search(r"results\.csv(\.\d+)?$", name) is not None


def exact_part(name: str, data: bytes, case: Case) -> bytes:
    """What two runs must agree on. A cut file never has the same as a whole one."""
    if name in case.timed:
        # Text may have more lines on a busy machine.
        return b"%d lines" % (data.count(b"\n") if name.endswith(".csv") else 1) if data.endswith(b"\n") else data
    if name.endswith(".pdf") and data.rstrip().endswith(b"%%EOF"):
        return data.partition(b"endstream")[0] + b"%%EOF"  # the drawing, which the date follows
    try:
        if is_results(name):
            return exact_rows(data)
        if data.startswith(b"{") and data.endswith(b"\n"):
            return json.dumps(without_times(json.loads(data))).encode()
    except ValueError:
        pass
    return data


def calm(path: Path) -> None:
    """Clears the mark that the machine's load may have set, so that each row has a time to use."""
    header, *rows = csv.reader(io.StringIO(path.read_text()))
    for row in rows:
        row[header.index("disturbed")] = "0"
    with open(path, "w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header, *rows])


def series(make: Callable[[int], Optional[Fault]], first: int, step: int) -> Iterator[Fault]:
    """Until the command has no event of that number."""
    for number in itertools.count(first, step):
        fault = make(number)
        if fault is None:
            return
        yield fault


class Bench:
    """One case, in a folder that is put back as it was before each failure."""

    def __init__(self, case: Case, folder: Path, options: argparse.Namespace) -> None:
        self.case, self.folder, self.work = case, folder, folder / "work"
        self.slpbench, self.inject = str(options.build / "slpbench"), str(options.build / "inject")
        stubs = "" if options.drawn else f"{Path(__file__).resolve().parent}/stubs:"
        self.environment = os.environ | {"TMPDIR": str(self.work / "tmp"), "PATH": stubs + os.environ["PATH"]}
        (self.work / "tmp").mkdir(parents=True)
        for name, text in INPUTS.items():
            (self.work / name).write_text(text)
        for command in case.before:
            self.run(command)
            for path in self.work.glob("*/results.csv"):
                calm(path)
        (self.work / "stdout").write_text("")
        self.start = {path: path.read_bytes() if path.is_file() else None for path in sorted(self.work.rglob("*"))}
        self.before = self.read_files()
        self.good = self.run(case.command)
        assert self.good.status == 0 and self.good.files != self.before, self.good.messages
        self.recovered: list[Files] = [self.before]

    def read_files(self) -> Files:
        files = {}
        for path in self.work.rglob("*"):
            name = str(path.relative_to(self.work))
            if path.is_file() or name.startswith("tmp/"):
                files[name] = exact_part(name, path.read_bytes(), self.case) if path.is_file() else b""
        return files

    def restore(self) -> None:
        for path in sorted(self.work.rglob("*"), reverse=True):
            if path not in self.start:
                path.rmdir() if path.is_dir() and not path.is_symlink() else path.unlink()
        for path, data in self.start.items():
            if data is not None and (not path.exists() or path.read_bytes() != data):
                path.write_bytes(data)

    def run(self, command: str, prefix: tuple[str, ...] = (), **settings: Any) -> Outcome:
        words = [word.format(slpbench=self.slpbench) for word in shlex.split(command)]
        with open(self.work / "stdout", "wb") as output:
            settings = {"stdout": output, "env": self.environment, **settings}
            ended = subprocess.run([*prefix, self.slpbench, *words], cwd=self.work, stdin=subprocess.DEVNULL,
                                   stderr=subprocess.PIPE, **settings)
        return Outcome(ended.returncode, ended.stderr.decode(errors="replace"), self.read_files())

    def attempt(self, prefix: tuple[str, ...] = (), **settings: Any) -> Outcome:
        self.restore()
        return self.run(self.case.command, prefix, **settings)

    def injected(self, kind: str, mode: str, number: int) -> Optional[Fault]:
        log = self.folder / "log"
        outcome = self.attempt((self.inject, str(log), kind, str(number), mode))
        assert outcome.status != 125, outcome.messages
        hits = [line.split("\t") for line in log.read_text().splitlines()]
        if not hits:
            return None
        program, path = hits[0]
        name = f"{kind} {number} {mode} ({Path(program).name} {path.removeprefix(str(self.work))})"
        if kind in OF_CHILDREN or program != self.slpbench:
            # Only the child knows more, unless slpbench has since met the same failure itself.
            named = (*TOOLS, "callgrind", "worker", "has died", "crash", "signal 9",
                     *([os.strerror(CAUSES[kind])] if kind in CAUSES else []))
            return Fault(name, outcome, ("|".join(named),), kills=kind == "kill")
        if kind == "start":
            return Fault(name, outcome, ("cannot start", os.strerror(CAUSES[kind])))
        places = (re.escape(Path(path).name.removesuffix(".part")).replace("stdout", "the output") for _, path in hits)
        return Fault(name, outcome, ("|".join(places), os.strerror(CAUSES[kind])), is_fatal=f"{self.work}/tmp/" not in path)

    def failing_tool(self, number: int) -> Optional[Fault]:
        """That call of a tool does all its work, and then exits with 3."""
        shims = self.folder / "shims"
        shutil.rmtree(shims, ignore_errors=True)
        shims.mkdir()
        for tool in TOOLS:
            real = shutil.which(tool, path=self.environment["PATH"])
            if real is not None:
                (shims / tool).write_text(
                    f"#!/bin/sh\nset -C; n=1; until true 2>/dev/null >{shlex.quote(str(shims))}/$n; do n=$((n + 1)); done\n"
                    f'{shlex.quote(real)} "$@" && exit $((n == {number} ? 3 : 0))\n')
                (shims / tool).chmod(0o755)
        outcome = self.attempt(env=self.environment | {"PATH": f"{shims}:{self.environment['PATH']}"})
        return Fault(f"tool {number}", outcome, ("|".join(TOOLS), "status 3")) if (shims / str(number)).exists() else None

    def size_limit(self, number: int) -> Optional[Fault]:
        """Unlike an injected failure, this lets a part of a write through."""
        size = min(3 ** (number + 2), sys.maxsize)
        outcome = self.attempt(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)))
        if outcome.status == 0 and self.difference(outcome.files) is None:
            return None
        return Fault(f"files of {size} bytes", outcome, (os.strerror(errno.EFBIG) + "|" + "|".join(TOOLS),), is_fatal=True)

    def bad_output(self, number: int) -> Optional[Fault]:
        if number > 3 or self.good.files["stdout"] == b"":
            return None
        cause = (errno.ENOSPC, errno.EPIPE, errno.EBADF)[number - 1]
        reader, writer = os.pipe()
        os.close(reader)
        with open("/dev/full", "wb") as full, open(writer, "wb") as pipe:
            outcome = self.attempt(stdout=full if cause == errno.ENOSPC else pipe,
                                   preexec_fn=(lambda: os.close(1)) if cause == errno.EBADF else None)
        return Fault(f"standard output: {os.strerror(cause)}", outcome, ("the output", os.strerror(cause)), is_fatal=True)

    def bad_messages(self, number: int) -> Optional[Fault]:
        """Messages may be lost, but they must not land in a file."""
        if number > 1:
            return None
        return Fault("standard error closed", self.attempt(preexec_fn=lambda: os.close(2)), ("it must succeed",))

    def faults(self, kinds: list[str], sample: int) -> Iterator[Fault]:
        """With a sample, every so-many-th of each series: from the first for `once`, and between those for `onwards`."""
        others = {"output": self.bad_output, "messages": self.bad_messages, "status": self.failing_tool, "size": self.size_limit}
        for kind in kinds:
            if kind in others:
                yield from series(others[kind], 1, 1 if kind == "output" else sample)
                continue
            has_events = False
            for fault in series(functools.partial(self.injected, kind, "once"), 1, sample):
                has_events = True
                yield fault
            if has_events:
                yield from series(functools.partial(self.injected, kind, "onwards"), 1 + sample // 2, sample)

    def difference(self, files: Files, ignored: str = r"results\.csv\.\d+$") -> Optional[str]:
        names = sorted(name for name in files.keys() | self.good.files.keys() if not re.search(ignored, name))
        return next((name for name in names if files.get(name) != self.good.files.get(name)), None)

    def is_sound(self, name: str, data: Optional[bytes]) -> bool:
        before, good = self.before.get(name), self.good.files.get(name)
        if name == "stdout" or data in (before, good):
            return True
        if data is None or not is_results(name):
            return False
        # Rows are added one at a time, and a trial that was killed is a row too.
        name = re.sub(r"\.\d+$", "", name)
        rows, earlier, final = ({row for row in text.splitlines() if CRASH not in row}
                                for text in (data, self.before.get(name, b""), self.good.files.get(name, b"")))
        return (data == b"" or data.startswith(b"{")) and earlier <= rows <= earlier | final

    def judge(self, fault: Fault) -> Optional[str]:
        """What is wrong, if anything."""
        status, messages = fault.outcome.status, fault.outcome.messages
        files = {name: data for name, data in fault.outcome.files.items() if not (fault.kills and name.startswith("tmp/"))}
        # A killed entrant leaves a log, and a worker that is killed over that leaves the unfinished part under another name.
        for name in [name for name in files if fault.kills and "/logs/" in name]:
            if not is_whole_log(files.pop(name)) and not name.endswith(".part"):
                return f"{name} is not whole"
        # A trial that was killed is a result: its row says so, and a comparison gives its verdict on that.
        has_verdict = fault.kills and "compare" in self.case.command and any(CRASH in data for data in files.values())
        if status == 0 and not has_verdict:
            different = self.difference(files)
            return f"exit 0, but {different} is not whole" if different else "exit 0" if fault.is_fatal else None
        if status not in ((0, 3) if has_verdict else ()) + (1, 2):
            return f"exit {status}"
        for name in sorted(files.keys() | self.before.keys()):
            if not self.is_sound(name, files.get(name)) and not (has_verdict and name in self.case.timed):
                return f"{name} is neither as it was nor whole"
        for pattern in fault.wanted:
            if not re.search(pattern, messages + (self.work / "stdout").read_text(errors="replace")):
                return f"the message lacks /{pattern}/"
        state = files | {"stdout": b""}
        if state in self.recovered:
            return None
        self.recovered.append(state)
        again = self.run(f"{self.case.command} {self.case.again}")
        # What it prints may tell of the rows that were there already.
        different = self.difference(again.files, r"results\.csv\.\d+$|^stdout$" + ("|^tmp/|/logs/" if fault.kills else ""))
        if again.status != 0 or different:
            return f"running again gives exit {again.status}, with {different or 'no file'} amiss: {again.messages}"
        return None


def sweep(name: str, options: argparse.Namespace) -> bool:
    bench = Bench(CASES[name], Path(name).resolve(), options)
    count = wrong = 0
    for fault in bench.faults(options.kinds.split(","), options.sample):
        complaint = bench.judge(fault)
        count += 1
        if complaint is not None:
            wrong += 1
            print(f"{name}: {fault.name}: {complaint}\n    {fault.outcome.messages[-400:].strip()}", file=sys.stderr)
    print(f"{name}: {count} failures injected, {wrong} mishandled", flush=True)
    return count > 0 and wrong == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("cases", nargs="*", help="with the shell's wildcards")
    parser.add_argument("--without", action="append", default=[], help="leave out these cases")
    parser.add_argument("--kinds", default=",".join(KINDS))
    parser.add_argument("--sample", type=int, default=1, help="take every N-th failure of each kind")
    parser.add_argument("--drawn", action="store_true", help="use the real gnuplot")
    parser.add_argument("--list", action="store_true", help="print each case's name and command")
    options = parser.parse_intermixed_args()
    options.build = options.build.resolve()
    if options.list:
        print("\n".join(f"{name} {case.command.split()[0]}" for name, case in CASES.items()))
        return 0
    names = [name for pattern in options.cases for name in fnmatch.filter(CASES, pattern) or [pattern]
             if not any(fnmatch.fnmatch(name, unwanted) for unwanted in options.without)]
    return 0 if names and all([sweep(name, options) for name in names]) else 1


if __name__ == "__main__":
    sys.exit(main())
