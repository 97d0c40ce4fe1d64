"""Giac, in its internal polynomials, and with its determinant by minors."""
import os
import re

from common import become, program_degree, read_program, stats_path, unsupported, write_script

MOST_POWER = 32767

variables, statements = read_program()
# A larger power wraps round in silence, even in a product. Looking takes time, so it is done only where one may arise.
if program_degree() > MOST_POWER + 1:
    from degrees import highest_power
    if highest_power(variables, statements) > MOST_POWER:
        unsupported(f"Giac's powers end at {MOST_POWER}")
names = f"[{', '.join(variables)}]"
prelude = ['threads := 1:; status := "ok":;', *(f"p{x} := symb2poly({x}, {names}):;" for x in variables)]
script = []
for name, expression, rows in statements:
    expression = re.sub(r"x\d+", r"p\g<0>", expression)
    # Its manual advises minors up to an order of about 20.
    value = expression[:-1] + ", minor_det)" if rows and len(rows) <= 20 else expression
    script.append(f"try {{ {name} := {value}; }} catch (cause) {{ status := \"unsupported\"; }}:;")
report = r'''"{\"status\": \"", status, "\", \"reason\": \"Giac raised an error\", \"total_s\": ", time() - start, "}"'''
ending = [f'f := fopen("{stats_path()}"):; fprint(f, Unquoted, {report}):; fclose(f):;',
          f'f := fopen("/dev/fd/3"):; fprint(f, Unquoted, poly2symb({statements[-1][0]}, {names})):; fclose(f):;']
# Giac echoes each statement, so the answer gets a descriptor of its own.
os.dup2(1, 3)
os.dup2(2, 1)
# Its parser overflows on a file of some thousands of statements.
parts = [write_script(f"part{i}.giac", script[i:i + 1000]) for i in range(0, len(script), 1000)]
# Its clock moves only between the lines of the main file.
become(["giac"], "program.giac", [f'read("{write_script("prelude.giac", prelude)}"):;', "start := time():;",
                                  *(f'read("{part}"):;' for part in parts), f'read("{write_script("ending.giac", ending)}"):;'])
