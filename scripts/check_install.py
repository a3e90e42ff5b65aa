#!/usr/bin/env python3
"""Installs fencepost as docs/installing.md says, and runs the binary in a folder of its own.

It installs the last commit from a git URL, and the working tree from the packages that
`cargo package` builds. The sources are deleted before the binary runs. Both are unoptimised builds
in the workspace's target folder, so that most dependencies are not built again.
"""

import argparse
import os
import re
import shlex
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import checker

CRATES = ["fencepost", "fencepost-expander", "fencepost-theories"]


def run(folder: Path, *command: str | Path, status: int = 0) -> str:
    # `study` must fetch nothing, whatever its manifest says.
    environment = {**os.environ, "GIT_ALLOW_PROTOCOL": "file", "FENCEPOST_CACHE": str(folder)}
    done = subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, encoding="utf-8", check=False
    )
    if done.returncode != status:
        sys.exit(f"status {done.returncode} from {' '.join(map(str, command))}:\n{done.stderr}")
    return done.stdout


def quick_build_flags(sources: Path, root: Path) -> list[str]:
    """The workspace's profile for the dependencies, and no optimisation of fencepost itself."""
    manifest = (checker.ROOT / "Cargo.toml").read_text("utf-8")
    settings = re.findall(r"^\[profile\.dev\b.*\n(?:\w.*\n)*", manifest, re.MULTILINE)
    settings += [f"[profile.dev.package.{name}]\nopt-level = 0\n" for name in CRATES]
    profile = sources / "profile.toml"
    profile.write_text("".join(settings), "utf-8")
    return ["--debug", f"--config={profile}", f"--root={root}", f"--target-dir={checker.TARGET}"]


def install_from_git(sources: Path, root: Path) -> None:
    clone = sources / "clone"
    run(sources, "git", "clone", "--quiet", checker.ROOT, clone)
    flags = quick_build_flags(sources, root)
    run(sources, "cargo", "install", "--locked", "--git", clone.as_uri(), "fencepost", *flags)


def absent_files(archive: Path) -> set[str]:
    """Of its licence, its readme, and the files that its code includes."""
    wanted = {f"{archive.stem}/{name}" for name in ["LICENSE", "README.md"]}
    with tarfile.open(archive) as package:
        for member in package.getmembers():
            if member.name.endswith(".rs") and (source := package.extractfile(member)):
                names = re.findall(r'include_(?:str|bytes)!\("(.+?)"\)', source.read().decode())
                wanted.update(os.path.normpath(Path(member.name).parent / it) for it in names)
        return wanted - set(package.getnames())


def make_packages(sources: Path) -> Path:
    flags = ["--workspace", "--no-verify", "--allow-dirty", f"--target-dir={sources}"]
    run(checker.ROOT, "cargo", "package", *flags)
    archives = list((sources / "package").glob("*.crate"))
    if len(archives) != len(CRATES):
        sys.exit(f"expected the packages {CRATES}, but cargo built {archives}")
    if absent := [name for archive in archives for name in absent_files(archive)]:
        sys.exit(f"the packages lack {', '.join(absent)}")
    return sources / "package"


def install_from_packages(sources: Path, root: Path) -> None:
    commands = checker.documented("installing.md", "sh").strip()
    flags = shlex.join(quick_build_flags(sources, root))
    run(make_packages(sources), "sh", "-ec", f"{commands} {flags}")


def try_out(fencepost: Path, folder: Path) -> None:
    shutil.copytree(checker.ROOT / "datasets/example", folder / "src")
    if "refuted[out-of-bounds]" not in run(folder, fencepost, "check", "src", status=1):
        sys.exit(f"{fencepost} did not find the example's bug")
    run(folder, fencepost, "check", "src", "--output=report.html", status=1)
    # The built-in manifest, with a local folder in place of each corpus.
    run(folder, fencepost, "study", *(f"--corpus={it}=src" for it in ["math", "plot", "pict3d"]))
    for made in ["report.html", "results/verdicts.csv", "results/figure-9.svg"]:
        if not (folder / made).is_file():
            sys.exit(f"{fencepost} did not write {made}")


def main() -> None:
    installers = {"git": install_from_git, "packages": install_from_packages}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--only", choices=installers, help="install in this way alone")
    parser.add_argument(
        "--no-build", action="store_true", help="only check that the packages lack no file"
    )
    options = parser.parse_args()
    if options.no_build:
        with tempfile.TemporaryDirectory() as sources:
            make_packages(Path(sources))
        print("the packages hold every file that their code includes")
        return
    for origin in [options.only] if options.only else installers:
        with tempfile.TemporaryDirectory() as name:
            root = Path(name).resolve()
            with tempfile.TemporaryDirectory() as sources:
                installers[origin](Path(sources).resolve(), root)
            try_out(root / "bin/fencepost", root)
        print(f"installed from {origin}: `check` and `study` work", flush=True)


if __name__ == "__main__":
    main()
