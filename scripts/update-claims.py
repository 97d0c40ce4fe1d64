#!/usr/bin/env python3
"""Fills the tables of docs/claims.md from data/, and prints the page:

    scripts/update-claims.py build/slpbench > new.md && mv new.md docs/claims.md

A table's first heading says what kind it is. The leading cells of each row say what to look up.
"""
import csv
import functools
import io
import math
import pathlib
import re
import statistics
import subprocess
import sys
import tempfile

ROOT = pathlib.Path(__file__).resolve().parent.parent
FOLDERS = [ROOT / "data" / "reference", ROOT / "data" / "longer"]


def read_fits(slpbench, folder):
    text = subprocess.run([slpbench, "fit", folder], check=True, capture_output=True, encoding="utf-8").stdout
    return list(csv.DictReader(io.StringIO(text)))


def find(fits, **wanted):
    found = [fit for fit in fits if all(fit[key] == value for key, value in wanted.items())]
    if len(found) > 1:
        sys.exit(f"{wanted} names {len(found)} fits")
    return found[0] if found else None


def slope(fit):
    """Without the factor L, as the papers state their bounds."""
    return f"{round(float(fit['exponent']) - float(fit['program_exponent']), 2) + 0.0:.2f}".replace("-", "−")


def evidence(fit):
    reach = "–".join(f"{round(float(fit[end])):,}" for end in ("from", "to"))
    verdict = fit["verdict"].replace(" the claim", "").replace(" to tell", "")
    if not fit["claimed"]:
        return f"**{slope(fit)}** on {reach}"
    bound = f"{float(fit['claimed']):.2f}".replace("-", "−")
    mark = {"above": ", **above the theorem**", "above, within its logarithms": " †"}.get(fit["against_theorem"], "")
    return f"**{slope(fit)}** ({bound}) on {reach}: {verdict}{mark}"


def sweep_row(row, headings, runs):
    """A sweep, with its variant if it has several, and a metric, in each run that the table has a column for."""
    wanted = dict(zip(["experiment", "variant"], row[0].split("`")[1::2]), metric=row[1].strip("`"))
    fits = [find(run, **wanted) for run in runs[:len(headings) - 3]]
    if None in fits:
        sys.exit(f"data/ has no fit of {wanted}")
    return row[:2] + [fits[0]["theorem"] or row[2]] + [evidence(fit) for fit in fits]


def rows_of(folder: str, name: str = "results.csv") -> list[dict[str, str]]:
    with open(ROOT / "data" / folder / name, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def lemma_row(row: list[str], *_: object) -> list[str]:
    found = [find(rows_of(folder, "lemmas.csv"), result=row[0], measure=row[1]) for folder in ("reference", "longer")]
    if None in found:
        sys.exit(f"data/ has no experiment on {row[:2]}")
    return row[:2] + [found[0]["limit"]] + [f"{one['worst']} in {int(one['cases']):,}: {one['verdict']}" for one in found]


@functools.cache
def means(folder: str, experiment: str, variant: str, column: str) -> dict[tuple[int, int, int], float]:
    """By n, log D and T, where every trial is ok."""
    points: dict[tuple[int, int, int], list[str]] = {}
    for trial in rows_of(folder):
        if (trial["experiment"], trial["variant"]) == (experiment, variant):
            point = (int(trial["n"]), round(float(trial["log2_D"])), int(trial["T"]))
            points.setdefault(point, []).append(trial[column] if trial["status"] == "ok" else "")
    return {point: statistics.mean(map(float, values)) for point, values in points.items() if all(values)}


def crossover_row(row: list[str], headings: list[str], _: object) -> list[str]:
    """The T from which a variant's probes cost less than its rival's, for each n and log D."""
    variant, rival = row[0].split("`")[1::2]
    experiment = "crossover-randomised" if rival.endswith("random") else "crossover-deterministic"
    own, other = (means("longer", experiment, name, "probe_cost") for name in (variant, rival))
    cells = []
    for heading in headings[1:]:
        n, bits = map(int, re.findall(r"\d+", heading))
        sizes = sorted(point[2] for point in own if point[:2] == (n, bits))
        behind = [terms for terms in sizes if own[n, bits, terms] >= other[n, bits, terms]]
        cells.append(f"over {sizes[-1]}" if sizes[-1] in behind else str(2 * behind[-1] if behind else sizes[0]))
    return row[:1] + cells


def step_row(row: list[str], *_: object) -> list[str]:
    """The slope of a phase's instructions over the last doubling of each of three sweeps."""
    algorithm, phase = row[1].split("`")[1::2]
    cells = []
    for axis in "T", "n", "log2_D":
        found = means("longer-instructions", f"{algorithm}-work-{axis}", algorithm, f"instructions_{phase}")
        sizes = sorted(found)
        cells.append(f"{math.log2(found[sizes[-1]] / found[sizes[-2]]):.2f}" if sizes else "")
    return row[:3] + cells


def pair_row(row: list[str], *_: object) -> list[str]:
    """One variant's cost, and its time, over another's, at the largest size along each axis that both finished."""
    cells = []
    for axis in "degree", "terms", "variables":
        ratios = []
        for column in "probe_cost", "total_s":
            own, other = (means("later", f"table3-{axis}", name, column) for name in row[0].split("`")[1::2])
            last = max(own.keys() & other.keys())
            ratios.append(f"{float(f'{own[last] / other[last]:.2g}'):g}")
        cells.append("{} ({})".format(*ratios))
    return row[:1] + cells


def algorithm_row(row, headings, runs):
    """The slopes of a variant's probe_cost along each axis, in both runs."""
    variant, cells = row[0].strip("`"), []
    for heading in headings[3:]:
        axis = heading.replace("log ", "log2_")
        names = [f"{variant.removesuffix('-tall')}-{axis}", f"no-extension-{axis}"]
        fits = [find(run, experiment=name, variant=variant, metric="probe_cost") for run in runs for name in names]
        cells.append(", ".join(slope(fit) + "?" * fit["verdict"].startswith("too") for fit in fits if fit))
    return row[:3] + cells


def variant_row(row, headings, _):
    """A variant's mean time and cost at the last point of the sweeps that the headings name."""
    with open(FOLDERS[0] / "results.csv", encoding="utf-8", newline="") as file:
        own = [trial for trial in csv.DictReader(file) if trial["variant"] == row[0].strip("`")]
    cells = []
    for experiment in (heading.split("`")[1] for heading in headings[1::2]):
        trials = [trial for trial in own if trial["experiment"] == experiment]
        size = max(int(trial["n"]) * int(trial["T"]) for trial in trials)
        trials = [trial for trial in trials if int(trial["n"]) * int(trial["T"]) == size]
        for column, unit in ("total_s", 1e-3), ("probe_cost", 1e9):
            mean = statistics.mean(float(trial[column]) for trial in trials) / unit
            cells.append(f"{float(f'{mean:.2g}'):,g}")
    return row[:1] + cells


@functools.cache
def table_3(slpbench, folder):
    """The rows of the report's Table 3, by variant and axis."""
    with tempfile.TemporaryDirectory() as report:
        subprocess.run([slpbench, "report", ROOT / "data" / folder, "-o", report], check=True, capture_output=True)
        lines = pathlib.Path(report, "tables", "table3.md").read_text(encoding="utf-8").splitlines()
    rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines if line.startswith("| ")]
    return {(row[1], row[0].split()[0].replace("log2\\_", "log ")): row for row in rows}


def later_row(row, *_):
    """Where a variant leads along an axis: in the cost of probes, and in time on both families."""
    key = (row[0].strip("`"), row[1])
    random, products = (table_3(sys.argv[1], folder)[key] for folder in ("later", "later-products"))
    return row[:2] + [random[3].split(" (")[0], random[5], products[5]]


def main():
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    runs = [read_fits(sys.argv[1], folder) for folder in FOLDERS]
    runs[1] += read_fits(sys.argv[1], ROOT / "data" / "longer-instructions")
    kinds = {"Sweep": sweep_row, "Algorithm": algorithm_row, "Variant": variant_row, "Later algorithm": later_row,
             "Result": lemma_row, "Ahead from T": crossover_row, "Pair": pair_row, "Step": step_row}
    sys.stdout.reconfigure(encoding="utf-8")
    headings = None
    for line in (ROOT / "docs" / "claims.md").read_text(encoding="utf-8").splitlines():
        row = [cell.strip() for cell in line.split("|")[1:-1]]
        if not line.startswith("|"):
            headings = None
        elif headings is None:
            headings = row
        elif headings[0] in kinds and not line.startswith("|-"):
            line = "| " + " | ".join(kinds[headings[0]](row, headings, runs)) + " |"
        print(line)


main()
