"""Holds the text on standard input against its record: recorded.py FILE

The record has a checksum for each section, which is a line that starts with "== " and all up to the next.
With SLPI_RECORD=1 it is written anew. With SLPI_RECORDED_TEXT=FOLDER the whole text is saved there, for diff.
"""
import hashlib
import os
import pathlib
import re
import sys


def rounded(found):
    """The last digits of a long decimal differ between mathematical libraries."""
    return b"%.6g" % float(found[0])


def main():
    record = pathlib.Path(sys.argv[1])
    text = re.sub(rb"(?<![\d.])\d+\.\d{7,}(e[-+]?\d+)?", rounded, sys.stdin.buffer.read())
    if "SLPI_RECORDED_TEXT" in os.environ:
        pathlib.Path(os.environ["SLPI_RECORDED_TEXT"], record.name).write_bytes(text)
    start, *sections = (b"\n" + text).split(b"\n== ")
    if start or not sections:
        sys.exit("The text must start with a section.")
    lines = [hashlib.sha256(section).hexdigest()[:8] + " " + section.split(b"\n")[0].decode(errors="replace")[:70].rstrip()
             for section in sections]
    if os.environ.get("SLPI_RECORD") == "1":
        record.write_text("".join(line + "\n" for line in lines), encoding="utf-8")
    expected = record.read_text(encoding="utf-8").split("\n")[:-1]
    if lines != expected:
        changed = [f"now {line}" for line in lines if line not in expected]
        changed += [f"was {line}" for line in expected if line not in lines]
        advice = f"This differs from {record}. docs/development.md says how to see the change, and accept it."
        sys.exit("\n".join([*changed[:20], advice]))


main()
