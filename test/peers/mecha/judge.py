"""Parses commands with Mojang's command trees. Reads {version: [line]} on stdin, and writes what each line is."""

import json
import re
import sys
from importlib.resources import files

from mecha import AstCommand, Mecha


def trees():
    found = (re.fullmatch(r"(\d+)_(\d+)\.json", path.name) for path in files("mecha.resources").iterdir())
    return sorted(f"{match[1]}.{match[2]}" for match in found if match)


def verdict(mecha, line):
    try:
        ast = mecha.parse(line, using="command")
    except Exception as error:
        return {"error": str(error).strip().splitlines()[0]}
    return {"commands": [node.identifier for node in ast.walk() if isinstance(node, AstCommand)]}


if sys.argv[1:] == ["versions"]:
    json.dump({"versions": trees(), "folder": str(files("mecha.resources"))}, sys.stdout)
else:
    verdicts = {}
    for version, lines in json.load(sys.stdin).items():
        mecha = Mecha(version=version)
        verdicts[version] = [verdict(mecha, line) for line in lines]
    json.dump(verdicts, sys.stdout)
