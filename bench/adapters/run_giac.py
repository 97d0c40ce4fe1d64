"""Giac, in its internal polynomials: dense ones for one variable, and else sparse ones."""
import os
import re

from common import become, program_degree, read_program, stats_path, unsupported, write_script
from routes import asked_route, last_uses, routed

MOST_POWER = 32767
MOST_DENSE_DEGREE = 10**7


def dense_power(match: re.Match[str]) -> str:
    high, low = divmod(int(match[1]), MOST_POWER)
    return f"(symb2poly(y^{MOST_POWER}, y)^{high} * symb2poly(y^{low}, y))" if high else f"symb2poly(y^{low}, y)"


variables, statements = read_program()
is_dense = len(variables) == 1 and program_degree() <= MOST_DENSE_DEGREE and asked_route() in ("best", "minors")
# A larger power wraps round in silence, even in a product. Looking takes time, so it is done only where one may arise.
if program_degree() > MOST_POWER + 1 and not is_dense:
    from degrees import highest_power
    if highest_power(variables, statements) > MOST_POWER:
        unsupported(f"Giac's powers end at {MOST_POWER}")
# Its own minors win on full matrices, and lose on Sylvester's and Macaulay's, in data/routes.
statements = routed(statements, least_zeros=0 if is_dense else 0.25)
names = variables[0] if is_dense else f"[{', '.join(variables)}]"
prelude = ['threads := 1:; status := "ok":;', *(f"p{x} := symb2poly({x}, {names}):;" for x in variables)]
script = []
for (name, expression, rows), ended in zip(statements, last_uses(statements)):
    if is_dense:
        expression = re.sub(r"x1\^(\d+)", dense_power, expression)
    expression = re.sub(r"x\d+", r"p\g<0>", expression)
    # Its manual advises minors up to an order of about 20.
    value = expression[:-1] + ", minor_det)" if rows and len(rows) <= 20 and asked_route() != "det" else expression
    script.append(f"try {{ {name} := {value};{''.join(f' {old} := 0;' for old in ended)} }} catch (cause) {{ status := \"unsupported\"; }}:;")
report = r'''"{\"status\": \"", status, "\", \"reason\": \"Giac raised an error\", \"total_s\": ", time() - start, "}"'''
last = statements[-1][0]
# poly2symb nests a dense polynomial by Horner's rule, too deeply to print.
terms = f"makelist(k -> {last}[k] * x1^(size({last}) - 1 - k), 0, size({last}) - 1)"
dense = f"ifte(type({last}) != DOM_LIST, {last}, ifte(size({last}) == 0, 0, of('+', op(concat({terms}, [0])))))"
answer = dense if is_dense else f"poly2symb({last}, {names})"
ending = [f'f := fopen("{stats_path()}"):; fprint(f, Unquoted, {report}):; fclose(f):;',
          f'f := fopen("/dev/fd/3"):; fprint(f, Unquoted, {answer}):; fclose(f):;']
# Giac echoes each statement, so the answer gets a descriptor of its own.
os.dup2(1, 3)
os.dup2(2, 1)
# Its parser overflows on a file of some thousands of statements.
parts = [write_script(f"part{i}.giac", script[i:i + 1000]) for i in range(0, len(script), 1000)]
# Its clock moves only between the lines of the main file.
become(["giac"], "program.giac", [f'read("{write_script("prelude.giac", prelude)}"):;', "start := time():;",
                                  *(f'read("{part}"):;' for part in parts), f'read("{write_script("ending.giac", ending)}"):;'])
