"""Programs in the syntax that slpbench and gp share: awkward kinds at any size, and random ones."""
import dataclasses
import math
import random
from collections.abc import Callable, Iterable


@dataclasses.dataclass(frozen=True)
class Program:
    """Variables are x1, x2 and so on, and `a` is the generator of a field."""
    name: str
    ring: str
    statements: list[str]


def matrix(order: int, entry: Callable[[int, int], str]) -> str:
    return "[" + ";".join(",".join(entry(i, j) for j in range(order)) for i in range(order)) + "]"


def listed(entries: Iterable[str]) -> str:
    return "[" + ", ".join(entries) + "]"


def kinds(scale: int) -> list[Program]:
    """Those of which the size is a count of outputs, variables or terms grow with `scale`."""
    draw = random.Random(1).randint

    def dense(degree: int) -> str:
        return " + ".join(f"{draw(1, 16)}*x1^{k}" for k in range(degree + 1))

    def wide() -> str:
        return "(" + " + ".join(f"{draw(1, 20)}*x1^{draw(0, 2**95)}*x2^{draw(0, 2**95)}" for _ in range(18)) + ")"

    growing = [
        Program("many-resultants", "Z", [" + ".join(f"polresultant(x1 - {k}, x1^2 - x2, 'x1)" for k in range(3000 * scale))]),
        Program("outputs-shared", "Z", ["b = x1 + x2",
                                        *(f"b = b + ({draw(1, 9)}*x1 + x2 + {draw(1, 9)}*x3 + {k})^3" for k in range(5000)),
                                        listed(f"b*x1 + {k}" for k in range(1000 * scale))]),
        Program("outputs-variables", "Z", [listed(f"x{k} + 1" for k in range(1, 3000 * scale + 1))]),
        Program("outputs-many", "Z", [listed(f"x1 + {k}" for k in range(min(30000 * scale, 100000)))]),
        Program("sum-of-variables", "Z", [" + ".join(f"x{k}" for k in range(1, 10000 * scale + 1))]),
        Program("laurent-variables", "Z", [" + ".join(f"x{k}/x{k + 1}" for k in range(1, 1000 * scale + 1))])]
    if scale > 1:
        return growing
    return growing + [
        Program("det-numbers", "Z", [f"matdet({matrix(200, lambda i, j: str(draw(-99, 99)))})"]),
        Program("resultant-numbers", "Z", [f"polresultant({dense(200)}, {dense(200)}, 'x1)"]),
        Program("charpoly", "Z", [f"matdet({matrix(150, lambda i, j: str(draw(-9, 9)) + '-x1' * (i == j))})"]),
        Program("flat-sum", "Z", [" + ".join(f"{draw(1, 999)}*x1^{k % 1000}*x2^{k // 1000}" for k in range(10**6))]),
        Program("flat-fractions", "Q", [" + ".join(f"{draw(1, 10**6)}*x1^{k % 70}*x2^{k // 70}/{draw(1, 10**9)}"
                                                   for k in range(5000))]),
        Program("big-constant", "Z", ["(x1 + x2 + 3^100000)^6"]),
        Program("big-prime", "GF(2^255-19)", ["*".join(f"(x1 - {draw(1, 2**254)})" for _ in range(4000))]),
        Program("identity", "Z", ["u = x1", "v = x1", *["u = 2*u^2 - 1", "v = 2*(v - 1)*(v + 1) + 1"] * 50, "u - v"]),
        Program("identity-powers", "Z", ["(x1 + x2)^(2^60)*(x1 - x2)^(2^60) - (x1^2 - x2^2)^(2^60)"]),
        Program("laurent-recurrence", "Z", ["u = 2", "v = x1 + 1/x1", *["w = (x1 + 1/x1)*v - u", "u = v", "v = w"] * 1499, "v"]),
        Program("quotient-extension", "GF((2^61-1)^2)", [
            "f = x1^700*x2^30 + a*x3^800 + x2^900", "g = a*x1^900*x3 + x2^600*x3^700 + x1",
            "h = x1^800*x2 + x2^400*x3^300 + 2*x3^100", "(f/g + h/g^2)*g^3"]),
        Program("check-high-degree", "Z/2^65", [f"{wide()}*{wide()}"])]


FIELDS = ["Z"] * 7 + ["Q"] * 2 + ["GF(2)", "GF(101)", "GF(32003)", "GF(2^61-1)", "GF(2^255-19)", "GF(2^8)", "GF(101^3)"]
RINGS = FIELDS + ["Z/6", "Z/2^64", "Z/10^30"]


class Shapes:
    """Each public method draws the statements of one shape. `terms` is about the size of answer to aim for."""

    def __init__(self, draw: random.Random, ring: str) -> None:
        self._draw = draw
        self._ring = ring
        self._terms = self._spread(30, 100000)
        self._variables = draw.choice([1, 1, 2, 2, 3, 3, 4, 6, 10, 40])
        self._bits = draw.choice([1, 4, 4, 10, 10, 40, 200])

    def _spread(self, least: float, most: float) -> int:
        return round(math.exp(self._draw.uniform(math.log(least), math.log(max(least, most)))))

    def _variable(self) -> str:
        return f"x{self._draw.randint(1, self._variables)}"

    def _number(self) -> str:
        number = str(self._draw.randint(1, 2**self._bits))
        if self._ring == "Q":
            return f"{number}/{self._draw.randint(1, 12)}"
        return f"({number} + a)" if self._ring in ("GF(2^8)", "GF(101^3)") and self._draw.random() < 0.3 else number

    def _sparse(self, terms: int, degree: int) -> str:
        def term() -> str:
            powers = (f"*{self._variable()}^{self._draw.randint(0, degree)}" for _ in range(min(self._variables, 3)))
            return self._draw.choice("+-") + self._number() + "".join(powers)
        return "(" + " ".join(term() for _ in range(terms)).lstrip("+") + ")"

    def _linear(self, terms: int = 2) -> str:
        return "(" + "".join(f"{self._number()}*{self._variable()} + " for _ in range(terms)) + self._number() + ")"

    def _degree(self) -> int:
        return self._draw.choice([2, 5, 30, 1000, 10**6, 10**15])

    def _dense_degree(self, most: int) -> int:
        """At which a dense polynomial has the terms. Coefficients grow with it too."""
        degree = 2
        while degree < most and math.comb(degree + 1 + self._variables, self._variables) <= self._terms:
            degree += 1
        return degree

    def product(self) -> list[str]:
        count, degree = self._draw.randint(2, 5), self._degree()
        return ["*".join(self._sparse(round(self._terms ** (1 / count)) + 1, degree) for _ in range(count))]

    def chain(self) -> list[str]:
        return ["*".join(self._linear() for _ in range(self._dense_degree(self._spread(20, 600))))]

    def power(self) -> list[str]:
        terms = self._draw.randint(2, 8)
        exponent = max(k for k in range(2, 300) if k == 2 or math.comb(k + terms - 1, k) <= self._terms)
        return [f"{self._sparse(terms, self._degree())}^{exponent}"]

    def dense_product(self) -> list[str]:
        degree = self._dense_degree(self._spread(20, 800)) // 2
        return [f"f = {self._linear(2 * self._variables)}^{degree}", f"g = {self._linear(2 * self._variables)}^{degree}",
                "(f + 1)*(g - x1)"]

    def determinant(self) -> list[str]:
        order = self._dense_degree(self._spread(5, 40))
        return [f"matdet({matrix(order, lambda i, j: self._linear(1) if self._draw.random() < 0.7 else self._number())})"]

    def banded(self) -> list[str]:
        order, width = self._dense_degree(self._spread(8, 150)), self._draw.randint(1, 3)
        return [f"matdet({matrix(order, lambda i, j: self._linear(1) if abs(i - j) <= width else '0')})"]

    def sparse_determinant(self) -> list[str]:
        degree = self._degree()
        return [f"matdet({matrix(self._draw.randint(3, 6), lambda i, j: self._sparse(self._draw.randint(1, 2), degree))})"]

    def resultant(self) -> list[str]:
        degree, own = max(1, self._dense_degree(self._spread(6, 60)) // 2), f"x{self._variables + 1}"
        sides = [" + ".join([f"{own}^{degree + 1}", *(f"{self._linear(1)}*{own}^{k}" for k in range(degree + 1))]) for _ in "fg"]
        return [f"polresultant({sides[0]}, {sides[1]}, '{own})"]

    def recurrence(self) -> list[str]:
        steps = [f"w = {self._linear(1)}*v + {self._number()}*u" for _ in range(self._dense_degree(self._spread(20, 800)))]
        return ["u = 1", f"v = {self._linear()}", *(line for step in steps for line in (step, "u = v", "v = w")), "v"]

    def composition(self) -> list[str]:
        depth = self._dense_degree(self._spread(8, 1024)).bit_length() - 1
        return [f"u = {self._linear(3)}", *(f"u = u^2 + {self._linear(1)}" for _ in range(depth)), "u"]

    def matrix_power(self) -> list[str]:
        order = self._draw.randint(2, 8)
        return [f"m = {matrix(order, lambda i, j: self._linear(1))}", f"trace(m^{self._dense_degree(self._spread(4, 100))})"]

    def symmetric(self) -> list[str]:
        degree = self._draw.randint(2, 6)
        count = max(n for n in range(degree, 450) if math.comb(n, degree) <= self._terms)
        steps = (f"e{k} = e{k} + x{i}*e{k - 1}" for i in range(1, count + 1) for k in range(degree, 0, -1))
        return ["e0 = 1", *(f"e{k} = 0" for k in range(1, degree + 1)), *steps, f"e{degree}"]

    def cancelling(self) -> list[str]:
        degree, terms = self._degree(), self._spread(5, 400)
        return [f"f = {self._sparse(terms, degree)}", f"g = {self._sparse(self._spread(1, 30), degree)}",
                f"h = {self._sparse(self._spread(1, 30), degree)}", "(f + g)*(f - g)*h - f^2*h"]

    def quotient(self) -> list[str]:
        degree, terms = self._draw.choice([2, 5, 30, 1000]), self._spread(2, self._terms ** (1 / 3))
        # A term above all the others keeps the divisor from vanishing in any field.
        return [f"f = {self._sparse(terms, degree)}", f"g = {self._sparse(terms, degree)} + x1^{3 * degree + 1}",
                f"((f + g)^{self._draw.randint(2, 3)} - f^2*(f + 1)*g)*g/g + (f^3 - (f + g)^3)/g"]

    def outputs(self) -> list[str]:
        shared = [f"f{k} = {self._sparse(self._spread(2, 30), self._draw.choice([2, 5, 30]))}" for k in range(6)]
        pick = self._draw.randrange
        return [*shared, listed(f"f{pick(6)}*f{pick(6)} + {self._linear(1)}" for _ in range(self._spread(2, self._terms / 100)))]

    def sum_of_products(self) -> list[str]:
        degree = self._degree()
        return [" + ".join("*".join(self._sparse(3, degree) for _ in range(3)) for _ in range(self._terms // 30))]

    def circuit(self) -> list[str]:
        degrees, most = [1] * 4, self._dense_degree(self._spread(8, 200))
        lines = [f"t{k} = {self._linear()}" for k in range(4)]
        for k in range(4, self._spread(10, 400)):
            i, j = self._draw.randrange(max(0, k - 4), k), self._draw.randrange(k)
            multiplies = degrees[i] + degrees[j] <= most and self._draw.random() < 0.5
            degrees.append(degrees[i] + degrees[j] if multiplies else max(degrees[i], degrees[j]))
            lines.append(f"t{k} = t{i} {'*' if multiplies else self._draw.choice('+-')} t{j}")
        return [*lines, f"t{len(lines) - 1}"]


def random_program(seed: int) -> Program:
    draw = random.Random(seed)
    shape = draw.choice([name for name in vars(Shapes) if not name.startswith("_")])
    ring = draw.choice(FIELDS if shape == "quotient" else RINGS)
    return Program(f"{seed}-{shape}", ring, getattr(Shapes(draw, ring), shape)())
