"""What the adapters share. Each is run as: python3 run_SYSTEM.py PROGRAM RING STATS, and what its .json adds"""
import os
import re
import sys

# Python's own limit, of 4,300 digits.
getattr(sys, "set_int_max_str_digits", int)(0)


def unsupported(reason):
    print(reason, file=sys.stderr)
    sys.exit(127)


def read_program():
    """The variables, and each statement as its name, its expression, and its matrix or None."""
    variables, statements = ["x1"], []
    with open(sys.argv[1], encoding="ascii") as lines:
        for line in map(str.rstrip, lines):
            if line.startswith("vars "):
                variables = line[5:].split(", ")
                continue
            if line.startswith("generator ") or re.search(r"/\D|\^-", line):
                unsupported("this adapter takes no division and no generator of a field")
            name, expression = line.split(" = ")
            rows = expression[6:-3].split("], [") if expression.startswith("det(") else None
            statements.append((name, expression, rows and [row.split(", ") for row in rows]))
    return variables, statements


def prime(limit):
    """P for GF(P) below the limit. Any other ring gives 0: the answer over Q is then reduced."""
    match = re.fullmatch(r"GF\((\d+)\)", sys.argv[2])
    return int(match[1]) if match and int(match[1]) < limit else 0


def largest_power(statements):
    return max((int(power) for _, text, _ in statements for power in re.findall(r"\^(\d+)", text)), default=1)


def program_degree() -> int:
    """Greater than the total degree of every value in the program."""
    return int(sys.argv[4])


def stats_path():
    """Relative to the scratch folder, so that no system needs it quoted."""
    return os.path.basename(sys.argv[3])


def write_script(name, lines):
    """In the scratch folder, which becomes the current one."""
    os.chdir(os.path.dirname(sys.argv[3]))
    with open(name, "w", encoding="ascii") as file:
        file.write("\n".join(lines) + "\n")
    return name


def become(command, name, lines):
    """Is replaced by the system, which runs these lines."""
    try:
        os.execvp(command[0], [*command, write_script(name, lines)])
    except FileNotFoundError:
        unsupported(f"{command[0]} is not installed")


def supervise(command: list[str], name: str, lines: list[str], errors: str, limits: str) -> None:
    """For a system that prints its messages among its results. These lines write the answer to descriptor 3.
    A message that matches `limits` is the system's own limit, and one that matches `errors` is a failure."""
    script = write_script(name, lines)
    streams = [(os.POSIX_SPAWN_DUP2, 1, 3), (os.POSIX_SPAWN_OPEN, 1, "messages", os.O_WRONLY | os.O_CREAT, 0o600)]
    try:
        child = os.posix_spawnp(command[0], [*command, script], os.environ, file_actions=streams)
    except FileNotFoundError:
        unsupported(f"{command[0]} is not installed")
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    with open("messages", encoding="ascii", errors="replace") as file:
        messages = file.read()
    if limit := re.search(f".*(?:{limits}).*", messages):
        unsupported(f"a limit of {command[0]}: {limit[0].strip()[:300]}")
    if error := re.search(f".*(?:{errors}).*", messages):
        sys.exit(f"{command[0]}: {error[0].strip()[:300]}")
    sys.stderr.write(messages)
    if status != 0:
        sys.exit(f"{command[0]} ended with status {status}")
