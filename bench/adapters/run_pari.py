"""PARI/GP. Its polynomials are dense in each variable, so high powers are out of its reach."""
from common import become, largest_power, prime, read_program, stats_path, unsupported
from routes import asked_route, last_uses, routed

variables, statements = read_program()
if largest_power(statements) > 10**5:
    unsupported("PARI's polynomials are dense, and this program has powers above 10^5")
statements = routed(statements)
modulus = prime(float("inf"))
script = [f"{x} = '{x}{f' * Mod(1, {modulus})' if modulus else ''};" for x in variables]
script += ['y = varhigher("y");', "start = getwalltime();"]
for (name, expression, rows), ended in zip(statements, last_uses(statements)):
    matrix = rows and f"Mat([{'; '.join(map(', '.join, rows))}])"
    berkowitz = rows and f"{(-1) ** len(rows)} * polcoef(charpoly({matrix}, y, 3), 0, y)"
    determinant = rows and (f"matdet({matrix})" if asked_route() == "det" else berkowitz)
    script.append(f"{name} = {determinant or expression};" + "".join(f" {old} = 0;" for old in ended))
script += [f'write("{stats_path()}", "{{\\"total_s\\": ", getwalltime() - start, "e-3}}");',
           f"print(liftall({statements[-1][0]}));", "quit"]
become(["gp", "--quiet", "--fast", "-s", "64M", "-D", "parisizemax=16G", "-D", "debugmem=0", "-D", "nbthreads=1",
        "-D", "recover=0"], "program.gp", script)
