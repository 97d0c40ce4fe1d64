"""Singular. Its routes through a determinant are minors, and its own det."""
import re

from common import prime, program_degree, read_program, stats_path, supervise, unsupported
from routes import last_uses, routed


def small_powers(match: re.Match[str]) -> str:
    """After ^ Singular takes only an int."""
    high, low = divmod(int(match[2]), 2**30)
    return f"((({match[1]}^{2**30})^{high // 4})^4*({match[1]}^{2**30})^{high % 4}*{match[1]}^{low})" if high else match[0]


variables, statements = read_program()
statements = routed(statements)
if program_degree() > 2**62:
    unsupported("Singular's degrees end at 2^62")
# Singular packs exponents by a bound that it must be told. They are 16 bits without one, and 64 with this.
ordering = "(lp, L(2147483647))" if program_degree() > 2**15 else "lp"
script = ['system("--ticks-per-sec", 1000);', f"ring R = {prime(2**29)}, ({', '.join(variables)}), {ordering};",
          "short = 0;", "int start = rtimer;"]
for (name, expression, rows), ended in zip(statements, last_uses(statements)):
    if program_degree() > 2**31:
        expression = re.sub(r"(\w+|\([^()]*\))\^(\d+)", small_powers, expression)
    if rows:
        script.append(f"matrix m{name}[{len(rows)}][{len(rows)}] = {', '.join(map(', '.join, rows))};")
    script.append(f"poly {name} = det(m{name});" if rows else f"poly {name} = {expression};")
    script += [f"kill {', '.join(ended)};"] if ended else []
script += [f'write("{stats_path()}", "{{\\"total_s\\": " + string(rtimer - start) + "e-3}}");',
           f'write(":a /dev/fd/3", {statements[-1][0]});', "quit;"]
# It goes on after an error, and exits with 0.
supervise(["Singular", "--quiet", "--no-rc", "--no-shell", "--cntrlc=q"], "program.sing", script,
          errors=r"   \? ", limits=r"OVERFLOW|overflow|`poly` \^ `bigint`|too large")
