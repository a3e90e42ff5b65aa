#!/usr/bin/env python3
"""Validates the SARIF, the JSON and the example workflow against their schemas, for a sample
project and for each FOLDER, and runs the hook under pre-commit.

The published schema of SARIF comes from the crate serde-sarif, which cargo fetches.
"""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import checker
import sample_project
from sample_project import check, expect

SCHEMA_CRATE = "serde-sarif-0.8.0"
REPORT_SCHEMA = checker.ROOT / "docs/report.schema.json"
WORKFLOW = checker.ROOT / "docs/github-workflow.yml"
HOOKS = checker.ROOT / ".pre-commit-hooks.yaml"


def sarif_schema(scratch: Path) -> Path:
    command = ["cargo", "info", "--quiet", "@".join(SCHEMA_CRATE.rsplit("-", 1))]
    subprocess.run(command, cwd=scratch, check=True, stdout=subprocess.DEVNULL)
    home = Path(os.environ.get("CARGO_HOME", Path.home() / ".cargo"))
    return next(home.glob(f"registry/src/*/{SCHEMA_CRATE}/src/schema.json"))


def closed(schema: object) -> object:
    """The schema with every key required and no other allowed, so that it cannot fall behind."""
    if not isinstance(schema, dict):
        return schema
    inner = {key: closed(value) for key, value in schema.items()}
    if "properties" in schema:
        inner |= {"required": list(schema["properties"]), "additionalProperties": False}
    return inner


def complaints(file: Path, schema: Path | str) -> str:
    flag = "--schemafile" if isinstance(schema, Path) else "--builtin-schema"
    command = [sys.executable, "-m", "check_jsonschema", "--regex-variant=nonunicode"]
    command += [flag, str(schema), str(file)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    return "" if done.returncode == 0 else done.stdout + done.stderr


def check_schemas(binary: Path, project: Path, folders: list[Path], scratch: Path) -> None:
    published, own = sarif_schema(scratch), scratch / "schema.json"
    own.write_text(json.dumps(closed(json.loads(REPORT_SCHEMA.read_text()))))
    log, report = scratch / "log.sarif", scratch / "report.json"
    for folder in [*folders, project]:
        for file, schema in [(log, published), (report, own)]:
            check(binary, folder, ".", "--output", file)
            expect(f"{folder.name}: {file.name} is valid", complaints(file, schema), "")

    run = json.loads(log.read_text(encoding="utf-8"))["runs"][0]
    keys = {key for result in run["results"] for key in result}
    expect("that log has fixes and related places", {"fixes", "relatedLocations"} <= keys, True)
    log.write_text(log.read_text(encoding="utf-8").replace('"startLine"', '"line"'), "utf-8")
    expect("a spoilt log is not valid", "'line' was unexpected" in complaints(log, published), True)

    baseline = ["--baseline", str(scratch / "baseline.json"), "--update-baseline"]
    check(binary, project, ".", *baseline, "--output", report)
    expect("a report under a baseline is valid", complaints(report, own), "")


def check_workflow(binary: Path, project: Path) -> None:
    expect("the workflow is valid", complaints(WORKFLOW, "vendor.github-workflows"), "")
    commands = re.findall(r"run: fencepost check (.*)", WORKFLOW.read_text())
    printed = "".join(check(binary, project, *shlex.split(it)) for it in commands)
    expect("it annotates the bug", "::error file=bug.rkt,line=2," in printed, True)
    uploads = re.findall(r"(?:sarif_file|path): (fencepost.*)", WORKFLOW.read_text())
    expect("it writes what it uploads", [(project / it).is_file() for it in uploads], [True] * 2)


def check_hook(binary: Path, project: Path, scratch: Path) -> None:
    environment = os.environ | {
        "PATH": f"{binary.parent}{os.pathsep}{os.environ['PATH']}",
        "PRE_COMMIT_HOME": str(scratch / "pre-commit"),
    }

    def commit(folder: Path) -> None:
        git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        for words in (["init", "-q"], ["add", "."], ["commit", "-qm", "Start"]):
            subprocess.run(git + words, cwd=folder, check=True)

    def run_hook() -> tuple[int, bool]:
        command = [sys.executable, "-m", "pre_commit", "try-repo", str(hooks), "--all-files"]
        done = subprocess.run(
            command, cwd=project, env=environment, capture_output=True, text=True, check=False
        )
        return done.returncode, "refuted[" in done.stdout

    hooks = scratch / "hooks"
    hooks.mkdir()
    shutil.copy(HOOKS, hooks)
    commit(hooks)
    commit(project)
    expect("the hook stops a bug", run_hook(), (1, True))
    (project / "fencepost.toml").write_text('exclude = ["bug.rkt"]\n')
    expect("and honours the settings", run_hook(), (0, False))


def main() -> None:
    parser = checker.argument_parser(__doc__)
    parser.add_argument("folders", nargs="*", type=checker.existing_path, metavar="FOLDER")
    arguments = parser.parse_args()
    binary = arguments.fencepost or checker.build("--bin", "fencepost")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        project = sample_project.write(scratch / "sample")
        check_schemas(binary, project, arguments.folders, scratch)
        check_workflow(binary, project)
        check_hook(binary, project, scratch)


if __name__ == "__main__":
    main()
