//! Where results go: standard output, or a file that is replaced whole or not at all.

use crate::staged_file::StagedFile;
use anyhow::{Context, Result, bail};
use std::fs::{self, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};

const SOURCE_EXTENSIONS: [&str; 4] = ["rkt", "rktl", "ss", "scm"];
/// These look like plain files when the shell has redirected them to one.
const DESCRIPTORS: [&str; 3] = ["/dev/stdout", "/dev/stderr", "/dev/fd"];

pub(super) enum Destination {
    StandardOutput,
    File(PathBuf),
    /// A device or a named pipe, which must be written to rather than replaced.
    Stream(PathBuf),
}

impl Destination {
    /// Fails now, before any work is done, if `path` cannot be written.
    pub fn open(path: Option<&Path>) -> Result<Self> {
        let Some(path) = path.filter(|path| *path != "-") else { return Ok(Self::StandardOutput) };
        Self::file(path).with_context(|| format!("cannot write {}", path.display()))
    }

    fn file(path: &Path) -> Result<Self> {
        let is_source = SOURCE_EXTENSIONS.iter().any(|it| path.extension() == Some(it.as_ref()));
        let is_descriptor = DESCRIPTORS.iter().any(|it| path.starts_with(it));
        match fs::metadata(path) {
            Ok(existing) if existing.is_dir() => bail!("it is a folder"),
            Ok(existing) if is_descriptor || !existing.is_file() => {
                return Ok(Self::Stream(path.to_owned()));
            }
            Ok(_) if is_source => bail!("it is Racket source, which a report would replace"),
            Ok(_) => drop(OpenOptions::new().append(true).open(path)?),
            Err(error) if error.kind() != ErrorKind::NotFound => return Err(error.into()),
            Err(_) if path.to_string_lossy().ends_with(std::path::is_separator) => {
                bail!("it names a folder")
            }
            Err(_) => {}
        }
        // Dropped at once, so that an interrupted run leaves nothing behind.
        StagedFile::new(path, &[])?;
        Ok(Self::File(path.to_owned()))
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Self::StandardOutput) && io::stdout().is_terminal()
    }

    pub fn wants_colour(&self) -> bool {
        matches!(self, Self::StandardOutput)
            && anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never
    }

    pub fn write(&self, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        match self {
            Self::StandardOutput => {
                stream(io::stdout().lock(), contents).context("cannot write to standard output")
            }
            Self::Stream(path) => (OpenOptions::new().append(true).open(path))
                .and_then(|file| stream(file, contents))
                .with_context(|| format!("cannot write {}", path.display())),
            Self::File(path) => {
                let mut bytes = Vec::new();
                contents(&mut bytes)
                    .and_then(|()| StagedFile::new(path, &bytes)?.commit())
                    .with_context(|| format!("cannot write {}", path.display()))
            }
        }
    }
}

fn stream(
    out: impl Write,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    match contents(&mut out).and_then(|()| out.flush()) {
        // The reader, such as `head`, has all that it wants.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome,
    }
}
