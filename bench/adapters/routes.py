"""Writing a determinant out by memoised minors, and choosing between that and a system's own routine."""
import re
import sys

Matrix = list[list[str]]
Statement = tuple[str, str, "Matrix | None"]

# For each row, its minors: a set of columns, and the (column, smaller set) of each product in it.
Plan = list[dict[int, list[tuple[int, int]]]]

# A longer script takes seconds to write and to parse.
MOST_PRODUCTS = 400_000


def asked_route() -> str:
    """That of the config, or "best"."""
    return sys.argv[-1].removeprefix("--route=") if sys.argv[-1].startswith("--route=") else "best"


def narrow_order(masks: list[int]) -> list[int]:
    """Rows in an order that keeps few columns open, which is the band of a Sylvester matrix."""
    left, order, seen = list(range(len(masks))), [], 0
    while left:
        row = min(left, key=lambda i: bin(seen | masks[i]).count("1"))
        left.remove(row)
        order.append(row)
        seen |= masks[row]
    return order


def plan_minors(masks: list[int], most: int) -> "tuple[int, Plan] | None":
    """The number of products and the plan, unless there are more than `most`."""
    everything, products, plan, sets = (1 << len(masks)) - 1, 0, [], [0]
    for i, mask in enumerate(masks):
        # A column that no later row can take must have been taken.
        closed = everything
        for later in masks[i + 1:]:
            closed &= ~later
        columns = [j for j in range(len(masks)) if mask >> j & 1]
        minors: dict[int, list[tuple[int, int]]] = {}
        for smaller in sets:
            for j in columns:
                larger = smaller | 1 << j
                if larger != smaller and larger & closed == closed:
                    minors.setdefault(larger, []).append((j, smaller))
                    products += 1
            if products > most:
                return None
        plan.append(minors)
        sets = list(minors)
    return products, plan


def by_minors(name: str, rows: Matrix) -> "list[Statement] | None":
    """By rows or by columns, whichever takes fewer products. None if both take too many."""
    best: "tuple[int, Plan, Matrix, list[int]] | None" = None
    tried = []
    for matrix in rows, [list(column) for column in zip(*rows)]:
        masks = [sum(1 << j for j, entry in enumerate(row) if entry != "0") for row in matrix]
        order = narrow_order(masks)
        found = None if masks in tried else plan_minors([masks[i] for i in order], best[0] - 1 if best else MOST_PRODUCTS)
        best = (*found, matrix, order) if found else best
        tried.append(masks)
    if best is None:
        return None
    _, plan, matrix, order = best
    statements: list[Statement] = []
    names = {0: "1"}
    for row, minors in zip(order, plan):
        first = len(statements)
        for products in minors.values():
            terms = (f"{'-' if bin(smaller >> j).count('1') % 2 else '+'} {matrix[row][j]}*{names[smaller]}"
                     for j, smaller in products)
            statements.append((f"m{len(statements)}{name}", " ".join(terms).removeprefix("+ "), None))
        names = {columns: statements[first + i][0] for i, columns in enumerate(minors)}
    swaps = sum(a > b for i, a in enumerate(order) for b in order[i + 1:])
    return [*statements, (name, "-" * (swaps % 2) + next(iter(names.values()), "0"), None)]


def routed(statements: list[Statement], least_zeros: float = 0) -> list[Statement]:
    """With each determinant written out where that is the route. The others are left to the system.
    The best route is minors for a matrix with at least that share of zeros."""
    route, result = asked_route(), []
    for name, text, rows in statements:
        is_sparse = rows is not None and sum(row.count("0") for row in rows) >= least_zeros * len(rows) ** 2
        minors = by_minors(name, rows) if rows and (route == "minors" or route == "best" and is_sparse) else None
        result += minors or [(name, text, rows)]
    return result


def last_uses(statements: list[Statement]) -> list[list[str]]:
    """For each statement, the values that no later one needs."""
    last = {used: i for i, (_, text, _) in enumerate(statements) for used in re.findall(r"\b[mt]\w+", text)}
    ended: list[list[str]] = [[] for _ in statements]
    for name, i in last.items():
        ended[i].append(name)
    return ended
