"""Copies a result folder as a worse or a better day might have left it: weathered.py FROM TO SEED

Some benchmarks are faster or slower, some trials fail, and some are disturbed or missing. It gets a commit of its own.
"""
import csv
import json
import pathlib
import random
import sys

source, target, seed = pathlib.Path(sys.argv[1]), pathlib.Path(sys.argv[2]), int(sys.argv[3])
draw = random.Random(seed).random
target.mkdir()
manifest = json.loads((source / "manifest.json").read_text())
manifest.update(commit=f"{seed:08x}" * 5, created=f"2020-01-{seed:02}T00:00:00Z", commit_time=1600000000 + seed)
(target / "manifest.json").write_text(json.dumps(manifest))

rows = list(csv.DictReader(open(source / "results.csv", newline="", encoding="utf-8")))
writer = csv.DictWriter(open(target / "results.csv", "w", newline="", encoding="utf-8"), list(rows[0]), lineterminator="\n")
writer.writeheader()
for row in rows:
    # A benchmark has one fate on all days: a step on one of them, a drift, more memory or probes, or bad luck.
    fate = random.Random(row["experiment"] + row["variant"] + row["point"]).random
    kind, day, size = int(12 * fate()), 1 + 8 * fate(), 2 ** (3 * fate() - 1.5)
    factor = (size if kind < 3 and seed > day else size ** (seed / 12) if kind == 3 else 1) * (1 + 0.04 * draw())
    scales = {name: factor for name in ("total_s", "probe_s", "recover_s", "phase_other_s", "own_s")}
    if seed > day and kind in (4, 5):
        scales["peak_rss_kb" if kind == 4 else "probes"] = size ** 2
    for name, scale in scales.items():
        if row.get(name):
            row[name] = f"{float(row[name]) * scale:.6g}" if name.endswith("_s") else int(int(row[name]) * scale)
    luck = draw() / (8 if kind == 6 else 1)
    if luck < 0.02:
        row["status"] = ("wrong", "gave_up", "timeout", "memory", "crash", "skipped", "unsupported")[int(7 * draw())]
        row.update({name: "" for name in row if name.endswith("_s") and name != "limit_s"})
    elif luck < 0.05 and "disturbed" in row:
        row["disturbed"] = 1
    if not 0.05 < luck < 0.06:
        writer.writerow(row)
