"""FORM. It multiplies out a whole expression before it sorts, so sums are multiplied two at a time.
It has no determinant: its routes are minors, and an antisymmetric function that takes a column from each row."""
import ast
import re

from common import largest_power, read_program, stats_path, supervise, unsupported
from routes import last_uses, routed

variables, statements = read_program()
if largest_power(statements) >= 5 * 10**8:
    unsupported("FORM's powers end at 5 * 10^8")
script = ["#-", "#: WorkSpace 100M", "Off Statistics;", "Format nospaces;",
          f"Symbols {', '.join(variables)};", "CFunction columns;"]
steps = []


def define(name, text, rows=None):
    steps.append((name, text, rows))
    return name


def is_sum(text):
    return re.search(r"t| [-+] ", text)


def text_of(node):
    if not isinstance(node, ast.BinOp) or isinstance(node.op, (ast.Pow, ast.Div)):
        return f"({ast.unparse(node).replace(' ** ', '^')})" if not isinstance(node, ast.Name) else node.id
    sides = [text_of(node.left), text_of(node.right)]
    if not isinstance(node.op, ast.Mult):
        return f"({(' + ' if isinstance(node.op, ast.Add) else ' - ').join(sides)})"
    if all(map(is_sum, sides)):
        sides = [side if side.isalnum() else define(f"tt{len(steps)}", side) for side in sides]
    return "*".join(sides)


def definition(name, text):
    """mul_ multiplies by a heap. It was 2 to 12 times as fast on two long factors."""
    factors = re.fullmatch(r"(t\w+)\*(t\w+)", text)
    if not factors:
        return f"Local {name} = {text};"
    return "\n".join([f"#$least = min_(termsin_({factors[1]}), termsin_({factors[2]}));", "#if `$least' >= 50",
                      f"Local {name} = mul_({factors[1]}, {factors[2]});", "#else", f"Local {name} = {text};", "#endif"])


def determinant_steps(rows):
    last_rows = [max((i for i, x in enumerate(column) if x != "0"), default=0) for column in zip(*rows)]
    for i, row in enumerate(rows):
        choices = " + ".join(f"{x} * columns(?a, {j + 1})" for j, x in enumerate(row) if x != "0")
        yield f"id columns(?a) = {choices or 0};"
        # A column that no later row can take must have been taken.
        yield from (f"if (match(columns(?a, {j + 1}, ?b)) == 0) discard;" for j, last in enumerate(last_rows) if last == i)
        yield from ["Antisymmetrize columns;", ".sort"]
    yield "id columns(?a) = 1;"


for name, expression, rows in routed(statements):
    is_flat = rows or name.startswith("m")
    define(name, expression if is_flat else text_of(ast.parse(expression.replace("^", "**"), mode="eval").body), rows)
# Definitions share a module until one needs another, and a determinant has its own.
modules = []
for (name, text, rows), ended in zip(steps, last_uses(steps)):
    if not modules or rows or modules[-1]["steps"] or not modules[-1]["defined"].keys().isdisjoint(re.findall(r"\w+", text)):
        modules.append({"defined": {}, "dropped": [], "steps": []})
    modules[-1]["defined"][name] = "columns" if rows else text
    modules[-1]["steps" if rows else "dropped"] += determinant_steps(rows) if rows else ended
# What is kept is hidden, so that no later module copies it.
for before, module in zip([{"defined": {}}, *modules], modules):
    script += [f"Drop {old};" for old in module["dropped"]]
    script += [f"Hide {old};" for old in sorted(before["defined"].keys() - set(module["dropped"]))]
    script += [".sort"] if module["steps"] else []
    script += [*(definition(name, text) for name, text in module["defined"].items()), *module["steps"], ".sort"]
script += [rf'''#write <{stats_path()}> "{{\"total_s\": `TIMER_'e-3}}"''',
           f'#write </dev/fd/3> "%E", {statements[-1][0]}', ".end"]
supervise(["form", "-q"], "program.frm", script, errors="-->|==>",
          limits="(?i:overflow|out of range|too (?:small|large|big|long|complex|many))")
