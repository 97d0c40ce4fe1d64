"""FORM. It multiplies out a whole expression before it sorts, so sums are multiplied two at a time.
It has no determinant, so one is an antisymmetric function that takes a column from each row."""
import ast
import re

from common import largest_power, read_program, stats_path, supervise, unsupported

variables, statements = read_program()
if largest_power(statements) >= 5 * 10**8:
    unsupported("FORM's powers end at 5 * 10^8")
script = ["#-", "#: WorkSpace 100M", "Off Statistics;", "Format nospaces;",
          f"Symbols {', '.join(variables)};", "CFunction columns;"]


def define(name, text, *steps):
    script.extend(["Hide;", ".sort", f"Local {name} = {text};", *steps, ".sort"])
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
        sides = [side if side.isalnum() else define(f"tt{len(script)}", side) for side in sides]
    return "*".join(sides)


def determinant_steps(rows):
    last_rows = [max((i for i, x in enumerate(column) if x != "0"), default=0) for column in zip(*rows)]
    for i, row in enumerate(rows):
        choices = " + ".join(f"{x} * columns(?a, {j + 1})" for j, x in enumerate(row) if x != "0")
        yield f"id columns(?a) = {choices or 0};"
        # A column that no later row can take must have been taken.
        yield from (f"if (match(columns(?a, {j + 1}, ?b)) == 0) discard;" for j, last in enumerate(last_rows) if last == i)
        yield from ["Antisymmetrize columns;", ".sort"]
    yield "id columns(?a) = 1;"


for name, expression, rows in statements:
    if rows:
        define(name, "columns", *determinant_steps(rows))
    else:
        define(name, text_of(ast.parse(expression.replace("^", "**"), mode="eval").body))
script += [rf'''#write <{stats_path()}> "{{\"total_s\": `TIMER_'e-3}}"''',
           f'#write </dev/fd/3> "%E", {statements[-1][0]}', ".end"]
supervise(["form", "-q"], "program.frm", script, errors="-->|==>",
          limits="(?i:overflow|out of range|too (?:small|large|big|long|complex|many))")
