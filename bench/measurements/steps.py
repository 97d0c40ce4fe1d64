#!/usr/bin/env python3
"""Measures how well `slpbench history` finds steps in this machine's noise, and how long it takes:

    bench/measurements/steps.py SLPBENCH FOLDER [RUNS] [SEED]

It runs eight unchanged benchmarks RUNS times (40), unless FOLDER has those runs already. Their times, drawn at random, are
the noise of simulated histories. Commits are measured far apart, so draws are independent. The runs are also judged as they came.
"""
import csv
import json
import pathlib
import random
import statistics
import subprocess
import sys
import time

Entry = dict[str, str]
Series = list[tuple[Entry, float]]

CONFIG = {"name": "steady", "algorithms": ["mpolysi", "mcmulpoly"], "sweep": {"T": [8, 10, 12, 14], "n": 3, "log2_D": 16},
          "instances": 1, "repeats": 20}


def scaled(entry: Entry, factor: float) -> Entry:
    return {key: f"{float(value) * factor:.9f}" if key.endswith("_s") else value for key, value in entry.items()}


def record_noise(slpbench: str, folder: pathlib.Path, runs: int) -> list[list[Entry]]:
    """Each benchmark's entries, as if all were one benchmark of a second."""
    kept = folder / "noise" / "history.csv"
    if not kept.exists():
        config = folder / "steady.json"
        config.write_text(json.dumps(CONFIG))
        results = [folder / "runs" / str(number) for number in range(runs)]
        for result in results:
            subprocess.run([slpbench, "run", config, "-o", result, "--revision", result.name], check=True, capture_output=True)
        subprocess.run([slpbench, "history", *results, "-o", kept.parent], check=True, capture_output=True)
    with kept.open(newline="") as file:
        entries = [entry for entry in csv.DictReader(file) if entry["total_s"]]
    noise = []
    for name in sorted({entry["benchmark"] for entry in entries}):
        own = [entry for entry in entries if entry["benchmark"] == name]
        usual = statistics.median(float(entry["least_s"]) for entry in own)
        noise.append([{**scaled(entry, 1 / usual), "workload": "x0", "probes": "", "probe_modulus_sum": ""} for entry in own])
    return noise


def marked_commits(slpbench: str, folder: pathlib.Path, all_series: list[Series]) -> list[list[int]]:
    """For each series of entries and the factors on their times, the commits with a step or a drift."""
    folder.mkdir(exist_ok=True)
    with (folder / "history.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, list(all_series[0][0][0]), lineterminator="\n")
        writer.writeheader()
        for number, series in enumerate(all_series):
            for commit, (entry, factor) in enumerate(series):
                place = {"benchmark": f"b{number}", "commit": f"c{commit}", "commit_time": str(commit + 1)}
                writer.writerow({**scaled(entry, factor), **place})
    started = time.monotonic()
    printed = subprocess.run([slpbench, "history", "-o", folder], check=True, capture_output=True, text=True).stdout
    print(f"  {len(all_series)} benchmarks of {len(all_series[0])} commits took {time.monotonic() - started:.1f} s")
    marked: list[list[int]] = [[] for _ in all_series]
    for words in (line.split() for line in printed.splitlines() if "%" in line):
        marked[int(words[1][1:])].append(int(words[0][1:]))
    return marked


def main() -> None:
    slpbench, folder = sys.argv[1], pathlib.Path(sys.argv[2])
    folder.mkdir(exist_ok=True)
    recorded = record_noise(slpbench, folder, int(sys.argv[3]) if len(sys.argv) > 3 else 40)
    noise = [entry for entries in recorded for entry in entries]
    chance = random.Random(int(sys.argv[4]) if len(sys.argv) > 4 else 1)
    for column in ("total_s", "least_s"):
        cuts = statistics.quantiles([float(entry[column]) for entry in noise], n=20)
        print(f"{column}: against the median of {len(noise)}, the quantiles 5, 25, 75 and 95 are",
              *(f"{cuts[at] / cuts[9] - 1:+.1%}" for at in (0, 4, 14, 18)))

    steady = marked_commits(slpbench, folder / "steady", [[(chance.choice(noise), 1.0) for _ in range(1000)] for _ in range(50)])
    print(f"False steps in 1,000 entries: {sum(map(len, steady)) / len(steady):.2f}")
    in_order = marked_commits(slpbench, folder / "in-order", [[(entry, 1.0) for entry in entries] for entries in recorded])
    print(f"Steps in the runs as they came: {sum(map(len, in_order))}")
    for factor in (1.1, 1.25):
        places = [chance.randrange(20, 81) for _ in range(200)]
        stepped = [[(chance.choice(noise), factor if at >= place else 1.0) for at in range(100)] for place in places]
        found = marked_commits(slpbench, folder / "steps", stepped)
        placed = sum(any(abs(commit - place) <= 1 for commit in commits) for commits, place in zip(found, places))
        print(f"A step of {factor - 1:.0%} in 100 entries: marked in {sum(map(bool, found))} of {len(places)},",
              f"and within one commit in {placed}")


if __name__ == "__main__":
    main()
