"""The highest power of any variable that may arise in running a program."""
import ast
from collections import Counter


def degrees_of(node: ast.AST, known: dict[str, Counter[str]]) -> Counter[str]:
    """A bound on the degree in each variable."""
    if isinstance(node, ast.Name):
        return known.get(node.id, Counter())
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Pow):
        return Counter({x: degree * ast.literal_eval(node.right) for x, degree in degrees_of(node.left, known).items()})
    # The argument of det is a list of rows, which multiply.
    multiplies = isinstance(getattr(node, "op", None), ast.Mult) or isinstance(getattr(node, "elts", [0])[0], ast.List)
    result: Counter[str] = Counter()
    for child in ast.iter_child_nodes(node):
        result = result + degrees_of(child, known) if multiplies else result | degrees_of(child, known)
    return result


def highest_power(variables: list[str], statements: list[tuple[str, str, object]]) -> int:
    degrees = {x: Counter([x]) for x in variables}
    highest = 1
    for name, expression, _ in statements:
        degrees[name] = degrees_of(ast.parse(expression.replace("^", "**"), mode="eval"), degrees)
        highest = max([highest, *degrees[name].values()])
    return highest
