"""SymPy, in its sparse polynomial rings, which are far faster than its expressions."""
import json
import re
import sys
import time

from common import prime, read_program, unsupported
from routes import asked_route, last_uses, routed

try:
    from sympy import GF, QQ, ZZ, ring
    from sympy.polys.matrices import DomainMatrix
except ImportError:
    unsupported("SymPy is not installed")

variables, statements = read_program()
statements = routed(statements)
modulus, has_fractions = prime(float("inf")), any("/" in text for _, text, _ in statements)
R, *generators = ring(variables, QQ if has_fractions else GF(modulus) if modulus else ZZ)
values = dict(zip(variables, generators), QQ=QQ)


def evaluate(text):
    return R(eval(re.sub(r"(\d+)/(\d+)", r"QQ(\1, \2)", text).replace("^", "**"), values))


def determinant(rows):
    matrix = DomainMatrix([[evaluate(entry) for entry in row] for row in rows], (len(rows),) * 2, R.to_domain())
    return matrix.det() if asked_route() == "det" else (-1) ** len(rows) * matrix.charpoly()[-1]


start = time.perf_counter()
for (name, expression, rows), ended in zip(statements, last_uses(statements)):
    values[name] = answer = determinant(rows) if rows else evaluate(expression)
    for old in ended:
        del values[old]
with open(sys.argv[3], "w", encoding="ascii") as stats:
    json.dump({"total_s": time.perf_counter() - start}, stats)
number = int if R.domain.is_FiniteField else str
# A constant program has no variable, but a ring needs one.
count = int(sys.argv[4])
sys.stdout.writelines(f"{number(c)} {' '.join(map(str, powers[:count]))}\n" for powers, c in answer.items())
