#!/usr/bin/env python3
"""usage: notices.py TARGET. Prints the licences of the crates and fonts that a build for that target holds."""

import json
import subprocess
import sys
from pathlib import Path

NOTICE_PATTERNS: tuple[str, ...] = ("LICEN[CS]E*", "licen[cs]e*", "COPYING*", "NOTICE*", "fonts/*.txt")


def cargo(*arguments: str) -> str:
    return subprocess.run(["cargo", *arguments, "--locked"], check=True, stdout=subprocess.PIPE, text=True).stdout


def linked_crates(target: str) -> set[str]:
    tree: str = cargo("tree", "--target", target, "--edges", "normal,no-proc-macro", "--prefix", "none")
    return {" ".join(line.split()[:2]) for line in tree.splitlines()[1:]}


def notices_in(folder: Path) -> list[str]:
    paths: list[Path] = sorted(path for pattern in NOTICE_PATTERNS for path in folder.glob(pattern) if path.is_file())
    return [path.read_text(encoding="utf-8", errors="replace").strip() for path in paths]


def main(target: str) -> None:
    linked: set[str] = linked_crates(target)
    holders: dict[str, list[str]] = {}
    print("glibpad is built with these crates. The notices that they carry follow.\n")
    for package in json.loads(cargo("metadata", "--format-version", "1", "--filter-platform", target))["packages"]:
        crate: str = f"{package['name']} v{package['version']}"
        if crate in linked:
            print(f"{crate}: {package['license']}")
            for notice in notices_in(Path(package["manifest_path"]).parent):
                holders.setdefault(notice, []).append(crate)
    for notice, crates in holders.items():
        print(f"\n===== {', '.join(crates)}\n\n{notice}")


if __name__ == "__main__":
    main(sys.argv[1])
