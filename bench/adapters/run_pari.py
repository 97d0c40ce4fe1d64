"""PARI/GP. Its polynomials are dense in each variable, so high powers are out of its reach."""
from common import become, largest_power, prime, read_program, stats_path, unsupported

variables, statements = read_program()
if largest_power(statements) > 10**5:
    unsupported("PARI's polynomials are dense, and this program has powers above 10^5")
modulus = prime(float("inf"))
script = [f"{x} = '{x}{f' * Mod(1, {modulus})' if modulus else ''};" for x in variables]
script += ['y = varhigher("y");', "start = getwalltime();"]
for name, expression, rows in statements:
    matrix = rows and f"Mat([{'; '.join(map(', '.join, rows))}])"
    # By Berkowitz's method, since matdet divides at each step and is many times slower.
    determinant = rows and f"{(-1) ** len(rows)} * polcoef(charpoly({matrix}, y, 3), 0, y)"
    script.append(f"{name} = {determinant or expression};")
script += [f'write("{stats_path()}", "{{\\"total_s\\": ", getwalltime() - start, "e-3}}");',
           f"print(liftall({statements[-1][0]}));", "quit"]
become(["gp", "--quiet", "--fast", "-s", "64M", "-D", "parisizemax=16G", "-D", "debugmem=0", "-D", "nbthreads=1",
        "-D", "recover=0"], "program.gp", script)
