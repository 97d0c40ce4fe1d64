#!/usr/bin/env python3
"""Prints a table of docs/speed.md from a result folder: tables.py flint|methods|rings|threads DIR

Each figure is the median over a problem's trials. A variant that did not finish has none.
"""
import collections
import csv
import statistics
import sys

Figures = collections.namedtuple("Figures", "terms find check megabytes")


def read(folder, series):
    """The figures of each problem, by series."""
    trials = collections.defaultdict(lambda: collections.defaultdict(list))
    with open(f"{folder}/results.csv", encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            if row["status"] not in ("ok", "timeout", "memory", "skipped", "unsupported"):
                sys.exit(f"{row['variant']} at {row['point']}: {row['status']}")
            if row["status"] == "ok":
                trials[row["point"].split("problem=")[1].split()[0]][row[series]].append(
                    (int(row["terms"]), float(row["total_s"]), float(row["verify_s"]), int(row["peak_rss_kb"]) / 1024))
    return {problem: {name: Figures(*map(statistics.median, zip(*rows))) for name, rows in found.items()}
            for problem, found in sorted(trials.items())}


def checked(figures):
    return figures.find + figures.check


def ms(seconds):
    return f"{float(f'{1000 * seconds:.2g}'):,g}"


def print_row(*cells):
    print("| " + " | ".join(cells) + " |")


def print_headings(*headings):
    print_row(*headings)
    print("|---" * len(headings) + "|")


def flint(folder):
    """FLINT is charged for no check."""
    print_headings("Problem", "Terms", "FLINT, ms", "Its best option", "`auto`, ms", "Of that, the check", "Writing alone", "FLINT/`auto`", "With AVX2")
    with open(f"{folder}/parts.txt", encoding="utf-8") as file:
        writing = {name: float(seconds) for name, _, seconds, _ in map(str.split, file)}
    gains = collections.defaultdict(list)
    for problem, found in read(folder, "variant").items():
        best = min((name for name in found if name.startswith("flint")), key=lambda name: found[name].find)
        for name in ("auto", "auto-avx2"):
            gains[name].append(found[best].find / checked(found[name]) if name in found else float("nan"))
        auto = found["auto"]
        print_row(problem, f"{round(auto.terms):,}", ms(found[best].find), best.removeprefix("flint-"), ms(checked(auto)),
                  ms(auto.check), ms(writing[problem]), *(f"{ratios[-1]:.1f}" for ratios in gains.values()))
    print_row("Geometric mean", *[""] * 6, *(f"**{statistics.geometric_mean(ratios):.1f}**" for ratios in gains.values()))


def methods(folder):
    print_headings("Problem", "The faster", "Its ms", "Its MB", "`auto` over it: time", "memory")
    for problem, found in read(folder, "variant").items():
        best = min((name for name in found if name != "auto"), key=lambda name: checked(found[name]))
        print_row(problem, best, ms(checked(found[best])), f"{found[best].megabytes:.0f}",
                  f"{checked(found['auto']) / checked(found[best]):.2f}", f"{found['auto'].megabytes / found[best].megabytes:.2f}")


def rings(folder):
    """In brackets are the milliseconds to find the answer, and to check it."""
    others = ["GF(2)", "GF(101)", "Z/6", f"Z/{2**64}"]
    print_headings("Problem", "Z, ms", *others[:-1], "Z/2⁶⁴")
    for problem, found in read(folder, "ring").items():
        print_row(problem, ms(checked(found["Z"])),
                  *(f"{checked(found[ring]) / checked(found['Z']):.1f} ({ms(found[ring].find)} + {ms(found[ring].check)})" for ring in others))


def threads(folder):
    print_headings("Problem", "One thread, ms", "Gain from two")
    for problem, found in read(folder, "variant").items():
        one, two = (checked(found[f"auto[threads={count}]"]) for count in (1, 2))
        print_row(problem, ms(one), f"{one / two:.2f}")


TABLES = {table.__name__: table for table in (flint, methods, rings, threads)}
if len(sys.argv) != 3 or sys.argv[1] not in TABLES:
    sys.exit(__doc__)
sys.stdout.reconfigure(encoding="utf-8")
TABLES[sys.argv[1]](sys.argv[2])
