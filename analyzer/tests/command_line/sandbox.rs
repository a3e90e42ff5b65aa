//! A temporary folder in which to run the binary, with its own cache and no network.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::process::Command;
use tempfile::TempDir;

pub const SAFE: &str = "#lang typed/racket/base
(: first-or-zero (-> (Vectorof Integer) Integer))
(define (first-or-zero v)
  (if (< 0 (vector-length v)) (vector-ref v 0) 0))
";
pub const UNGUARDED: &str = "#lang racket/base
(provide at)
(define (at v i)
  (vector-ref v i))
";
pub const BROKEN: &str = "#lang racket/base\n(vector-ref (vector 1 2) 2)\n";
pub const UNCHECKED: &str = "#lang racket/base
(require racket/unsafe/ops)
(provide peek)
(define (peek v i)
  (unsafe-vector-ref v i))
";
pub const OPAQUE: &str = "#lang racket/base\n(vector-ref (vector 1 2) (read))\n";

pub struct Sandbox(TempDir);

#[derive(Debug)]
pub struct Outcome {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let sandbox = Self(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| sandbox.write(name, text));
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn list(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// `words` is the command line after the program's name, split at spaces.
    pub fn command(&self, program: &str, words: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).args(words.split_whitespace());
        command.env_clear().env("PATH", std::env::var_os("PATH").unwrap());
        command.env("HOME", self.0.path()).env("FENCEPOST_CACHE", self.path("cache"));
        command.env("GIT_ALLOW_PROTOCOL", "file").env("GIT_CONFIG_NOSYSTEM", "1");
        command
    }

    pub fn fencepost(&self, words: &str) -> Command {
        self.command(env!("CARGO_BIN_EXE_fencepost"), words)
    }

    pub fn run(&self, words: &str) -> Outcome {
        Outcome::of(&mut self.fencepost(words))
    }

    pub fn run_in(&self, folder: &str, words: &str) -> Outcome {
        Outcome::of(self.fencepost(words).current_dir(self.path(folder)))
    }
}

impl Outcome {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{self:#?}");
        self
    }

    #[track_caller]
    pub fn says(self, message: &str) -> Self {
        assert!(self.stderr.contains(message), "no {message:?} in:\n{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(self.stdout.contains(text), "no {text:?} in:\n{}", self.stdout);
        self
    }

    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:#?}"))
    }

    /// One column of the CSV that was printed.
    pub fn column(&self, name: &str) -> Vec<String> {
        records(&self.stdout).iter().map(|row| row[name].clone()).collect()
    }
}

/// The records of a CSV table, each by column name.
pub fn records(table: &str) -> Vec<BTreeMap<String, String>> {
    csv::Reader::from_reader(table.as_bytes()).deserialize().map(Result::unwrap).collect()
}
