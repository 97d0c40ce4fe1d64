"""The adapters' written-out minors, against Leibniz's formula on random sparse matrices of numbers."""
import itertools
import math
import random

from routes import by_minors, last_uses


def leibniz(rows):
    return sum((-1) ** sum(a > b for a, b in itertools.combinations(order, 2)) * math.prod(row[j] for row, j in zip(rows, order))
               for order in itertools.permutations(range(len(rows))))


draw = random.Random(1)
for case in range(300):
    size, density = draw.randint(1, 6), draw.choice([0.3, 0.6, 1])
    rows = [[draw.randint(1, 99) * (draw.random() < density) for _ in range(size)] for _ in range(size)]
    statements = by_minors("t1", [list(map(str, row)) for row in rows])
    values = {}
    for (name, text, _), ended in zip(statements, last_uses(statements)):
        values[name] = eval(text, {}, values)
        for old in ended:
            del values[old]
    assert values["t1"] == leibniz(rows), rows

band = [["1" if abs(i - j) <= 1 else "0" for j in range(60)] for i in range(60)]
draw.shuffle(band)
assert len(by_minors("t1", band)) < 400
assert by_minors("t1", [["1"] * 18] * 18) is None
