//! Gets the files of one commit with the `git` command.

use super::manifest::Commit;
use anyhow::{Context, Result, anyhow, bail, ensure};
use std::io::{BufRead, BufReader, ErrorKind};
use std::path::Path;
use std::process::{Command, Stdio};

const SETTINGS: [&str; 7] = [
    // The files must be the same whatever the user's configuration, and nothing else may run.
    "core.autocrlf=false",
    "core.eol=lf",
    "core.hooksPath=/dev/null",
    "gc.auto=0",
    "maintenance.auto=false",
    // Give up on a stalled connection.
    "http.lowSpeedLimit=100",
    "http.lowSpeedTime=60",
];

/// Set inside git's hooks, these would point our commands at the user's own repository.
const REPOSITORY_VARIABLES: [&str; 5] =
    ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_OBJECT_DIRECTORY", "GIT_COMMON_DIR"];

/// Makes the empty `folder` a work tree at `commit`.
pub(super) fn check_out(
    url: &str,
    commit: &Commit,
    folder: &Path,
    progress: &dyn Fn(&str),
) -> Result<()> {
    let git = |arguments: &[&str]| run(folder, arguments, progress);
    let commit = commit.as_str();
    git(&["init", "--quiet"])?;
    if git(&["fetch", "--progress", "--depth=1", "--", url, commit]).is_err() {
        // Some servers send only whole branches. This also tells a wrong commit from a dead link.
        git(&["fetch", "--progress", "--", url, "+refs/*:refs/fetched/*"]).map_err(|error| {
            anyhow!(
                "cannot fetch {url}: {error}\ncheck the network and the URL, then run this again"
            )
        })?;
    }
    if git(&["cat-file", "-e", &format!("{commit}^{{commit}}")]).is_err() {
        bail!("{url} has no commit {commit}\ncorrect the commit in the manifest");
    }
    git(&["checkout", "--quiet", "--detach", commit])?;
    let head = command(folder).args(["rev-parse", "HEAD"]).output()?.stdout;
    ensure!(head.trim_ascii() == commit.as_bytes(), "{commit} is not itself a commit");
    Ok(())
}

fn command(folder: &Path) -> Command {
    let mut command = Command::new("git");
    command.current_dir(folder).stdin(Stdio::null()).env("GIT_TERMINAL_PROMPT", "0");
    command.env("LC_ALL", "C").args(SETTINGS.iter().flat_map(|setting| ["-c", setting]));
    for variable in REPOSITORY_VARIABLES {
        command.env_remove(variable);
    }
    command
}

/// On failure, the error is git's own first complaint.
fn run(folder: &Path, arguments: &[&str], progress: &dyn Fn(&str)) -> Result<()> {
    let mut command = command(folder);
    let mut child =
        match command.args(arguments).stdout(Stdio::null()).stderr(Stdio::piped()).spawn() {
            Err(error) if error.kind() == ErrorKind::NotFound => {
                bail!("git is not installed, or not on the PATH\ninstall git, then run this again")
            }
            child => child.context("cannot run git")?,
        };
    let mut complaint = None;
    // Git ends a line of progress with a carriage return.
    let messages = child.stderr.take().into_iter().flat_map(|it| BufReader::new(it).split(b'\r'));
    for message in messages.map_while(Result::ok) {
        for line in String::from_utf8_lossy(&message).lines() {
            progress(line);
            let cause = ["fatal: ", "error: ", "ssh: "].iter().find_map(|it| line.strip_prefix(it));
            complaint = complaint.or(cause.map(str::to_owned));
        }
    }
    let status = child.wait()?;
    ensure!(status.success(), complaint.unwrap_or_else(|| format!("git ended with {status}")));
    Ok(())
}
