#!/usr/bin/env python3
"""Drives `fencepost lsp` from a real editor, which is set up exactly as docs/editor.md says.

The editor opens a file, sees its diagnostic, hovers, applies a fix, types a bug and quits.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import checker

# The access follows a character that is two UTF-16 units and four bytes long.
SOURCE = '#lang racket/base\n(provide at)\n(define (at v i)\n  "𝛌" (vector-ref v i))\n'
DRIVERS = checker.ROOT / "scripts/editors"
PATIENCE_SECONDS = 120


def command(editor: str, folder: Path) -> list[str | Path]:
    if editor == "neovim":
        (folder / "init.lua").write_text(checker.documented("editor.md", "lua"), "utf-8")
        driver: list[str | Path] = ["-S", DRIVERS / "neovim.lua"]
        return ["nvim", "--headless", "-n", "-i", "NONE", "-u", "init.lua", *driver]
    (folder / "init.el").write_text(checker.documented("editor.md", "elisp"), "utf-8")
    driver = ["-l", DRIVERS / "emacs.el"]
    return ["emacs", "--batch", "-f", "package-initialize", "-l", "init.el", *driver]


def main() -> None:
    parser = checker.argument_parser(__doc__)
    parser.add_argument("editor", choices=["neovim", "emacs"])
    options = parser.parse_args()
    fencepost = options.fencepost or checker.build("--bin", "fencepost")
    with tempfile.TemporaryDirectory(prefix="é 𝛌 ") as name:
        folder = Path(name)
        (folder / "fencepost").symlink_to(fencepost)
        (folder / "a b.rkt").write_text(SOURCE, "utf-8")
        path = f"{folder}{os.pathsep}{os.environ['PATH']}"
        done = subprocess.run(
            command(options.editor, folder),
            cwd=folder,
            env={"PATH": path, "HOME": name, "LANG": "C.UTF-8"},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            timeout=PATIENCE_SECONDS,
            check=False,
        )
    if done.returncode != 0 or "every step passed" not in done.stdout:
        sys.exit(f"{options.editor} failed:\n{done.stdout}{done.stderr}")
    print(f"{options.editor}: diagnostics, hover, fix and shutdown all work")


if __name__ == "__main__":
    main()
