#!/usr/bin/env python3
"""Prints docs/api.md, the reference that is made from the public headers:

    scripts/api-reference.py > docs/api.md

Who owns a result and how a call fails follow from its signature. A pointer that no rule below covers
stops this script, so that the reference never guesses.
"""
import pathlib
import re
import sys
import typing

INCLUDE = pathlib.Path(__file__).resolve().parent.parent / "include"

INTRODUCTION = """# API reference

This page is made from the [headers](../include) by `scripts/api-reference.py`. [Using the library](library.md) has examples.

- A ring, a registry, a set of options and a run must each outlive all that is made from it.
- A `_destroy` function takes NULL.
- "Cannot fail" leaves out the allocator. If that fails, FLINT's handler runs.
"""

# Non-const pointers into another object, which only the name could tell from a new one.
VIEWS_INTO_AN_ARGUMENT = {"slpi_run_random", "slpi_run_error", "slpi_images_at", "slpi_element_at"}


class Function(typing.NamedTuple):
    result: str
    name: str
    parameters: list[str]


def prose(comment: str) -> str:
    """Lines that the comment indents stay as they are, as code."""
    lines = [re.sub(r"^(/\*| \*) ?", "", line) for line in comment.removesuffix("*/").rstrip().split("\n")]
    return "\n".join(line if line.startswith("    ") else escape(line) for line in lines).strip()


def escape(text: str) -> str:
    return re.sub(r"(`[^`]*`)|[*<\[]", lambda found: found[1] or "\\" + found[0], text)


def functions_in(code: str) -> list[Function]:
    code = re.sub(r"/\*.*?\*/|^#[^\n]*|__attribute__\(\(.*?\)\)(?=;)", "", code, flags=re.S | re.M)
    declared = re.findall(r"^(?!typedef)(?:static inline )?(\w[\w ]*[ *]+(?:const \*)?)(\w+)\(([^;{]*)\)\s*[;{]", code, re.M)
    return [Function(result.strip(), name, [" ".join(part.split()) for part in parameters.split(",")])
            for result, name, parameters in declared]


def ownership(function: Function, names: set[str]) -> str:
    def freed(what: str, *stems: str) -> str:
        for release in (stem + ending for stem in stems for ending in ("_destroy", "_clear")):
            if release in names:
                return f"The caller owns {what}, and frees it with `{release}`."
        sys.exit(f"nothing frees what {function.name} gives")

    first = function.parameters[0]
    if function.name.endswith(("_destroy", "_clear")):
        return "It frees its first argument." if function.name.endswith("y") else "It frees what its first argument holds."
    if function.result == "void *" or first.startswith("ulong **"):
        return "The caller owns the array, and frees it with `flint_free`."
    if made := re.fullmatch(r"(\w+) \*\*(\w+)", first):
        return freed(f"`*{made[2]}`", made[1])
    if held := re.fullmatch(r"(\w+) \*(\w+)", first):
        if function.name.endswith(("_init", "_decode", "_read")) and held[1] + "_clear" in names:
            return freed(f"what `{held[2]}` then holds", held[1])
    if function.result.startswith("const") or function.name in VIEWS_INTO_AN_ARGUMENT or re.match(r"const \w+ \*\*", first):
        return "The result is borrowed: do not free it."
    if function.result.endswith("*"):
        return freed("the result", function.name.partition("_create")[0])
    return "The caller has nothing new to free."


def failure(function: Function) -> str:
    if function.name == "slpi_fail":
        return "It cannot fail."
    if function.result == "slpi_status":
        record = "`error`" if "slpi_error *error" in function.parameters else "the run's error record"
        return f"It fails with a status, and fills {record}."
    if function.result == "slpi_node":
        return "It fails with `SLPI_NO_NODE`."
    if function.result in ("bool", "int") or function.result.startswith("const"):
        return "It fails only as said above."
    return "It cannot fail."


def describe(functions: list[Function], names: set[str]) -> str:
    groups: dict[str, list[str]] = {}
    for function in functions:
        groups.setdefault(f"{ownership(function, names)} {failure(function)}", []).append(f"`{function.name}`")
    if len(groups) == 1:
        return f"*{next(iter(groups))}*"
    return "\n".join(f"- {', '.join(group)}: *{text}*" for text, group in groups.items())


def entries(header: str) -> list[tuple[str, str]]:
    """Each comment that starts a line, with the declarations up to the next such comment or blank line."""
    body = header.partition("SLPI_BEGIN_DECLS\n\n")[2].rpartition("\nSLPI_END_DECLS")[0]
    body = re.sub(r"^(static inline [^{]*?)\n\{\n.*?^\}$", r"\1;", body, flags=re.S | re.M)
    pattern = r"^(/\*.*?\*/\n)?((?:typedef (?:struct|enum) \w+ \{.*?^\}[^\n]*\n|(?!/\*)[^\n]+\n)*)"
    return [(comment.strip(), code.strip()) for comment, code in re.findall(pattern, body, re.S | re.M) if comment or code]


def main() -> None:
    paths = sorted(INCLUDE.rglob("*.h"), key=lambda path: ("slpbench" in path.parts[-2], len(path.parts), path.name))
    headers = {path.relative_to(INCLUDE).as_posix(): path.read_text(encoding="utf-8") for path in paths}
    names = {function.name for text in headers.values() for _, code in entries(text) for function in functions_in(code)}
    parts = [INTRODUCTION.rstrip(), " · ".join(f"[{name}](#{re.sub(r'[/.]', '', name)})" for name in headers)]
    for name, text in headers.items():
        parts += [f"## {name}", prose(text[:text.index("*/") + 2])]
        for comment, code in entries(text):
            functions = functions_in(code)
            parts += [f"```c\n{code}\n```"] * bool(code) + [prose(comment)] * bool(comment)
            parts += [describe(functions, names)] if functions else []
    sys.stdout.buffer.write(("\n\n".join(parts) + "\n").encode())


main()
