//! Runs the examples in the README and in `docs/`, each page in a folder with a copy of `datasets/`.
//!
//! | fenced block | what happens to it |
//! |---|---|
//! | `racket` | It is checked, as `#lang racket` if it names no language and with the flags after `;; flags:`. Each `; => VERDICT [REASON]` must hold of its line. |
//! | `racket` or `toml`, opening with a comment that is a file's name | It is saved as that file. |
//! | `console` | Each `$ fencepost ...`, `$ cat FILE` and `$ echo $?` must print the lines below it. A line `...` stands for any lines. |
//! | any other, such as `racket fragment` | Nothing. |

use crate::sandbox::{Sandbox, records};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use walkdir::WalkDir;

/// It is the output of `fencepost reasons`, whose examples are tested beside their source.
const REASONS: &str = "docs/reasons.md";

struct Block {
    line: usize,
    language: String,
    text: String,
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn files_under(folder: &str) -> impl Iterator<Item = PathBuf> {
    let entries = WalkDir::new(root().join(folder)).sort_by_file_name().into_iter();
    let files = entries.map(Result::unwrap).filter(|entry| entry.file_type().is_file());
    files.map(|entry| entry.path().strip_prefix(root()).unwrap().to_owned())
}

fn pages() -> Vec<PathBuf> {
    let docs = files_under("docs").filter(|path| path.extension() == Some("md".as_ref()));
    docs.chain(["README.md".into()]).collect()
}

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(root().join(path)).unwrap()
}

fn blocks(page: &str) -> Vec<Block> {
    let mut lines = (1..).zip(page.lines());
    let mut blocks = Vec::new();
    while let Some((line, opening)) = lines.find(|(_, text)| text.starts_with("```")) {
        let inside = lines.by_ref().map(|(_, text)| text).take_while(|&text| text != "```");
        let text = inside.map(|text| format!("{text}\n")).collect();
        blocks.push(Block { line, language: opening[3..].to_owned(), text });
    }
    blocks
}

impl Block {
    fn file_name(&self) -> Option<&str> {
        let first = self.text.lines().next()?;
        let name = first.strip_prefix(";; ").or(first.strip_prefix("# "))?;
        (!name.contains(' ') && (name.ends_with(".rkt") || name.ends_with(".toml"))).then_some(name)
    }

    fn run(&self, sandbox: &Sandbox) -> Result<(), String> {
        match (&*self.language, self.file_name()) {
            ("racket", _) => return self.check_module(sandbox),
            ("console", _) => return self.run_commands(sandbox),
            ("toml", Some(name)) => sandbox.write(name, &self.text),
            _ => {}
        }
        Ok(())
    }

    fn check_module(&self, sandbox: &Sandbox) -> Result<(), String> {
        let has_language = self.text.lines().any(|line| line.starts_with("#lang "));
        let text = format!("{}{}", if has_language { "" } else { "#lang racket\n" }, self.text);
        let name = self.file_name().unwrap_or("unnamed-example.rkt");
        sandbox.write(name, &text);
        let flags = text.lines().find_map(|line| line.strip_prefix(";; flags: ")).unwrap_or("");
        let outcome = sandbox.run(&format!("check {name} --format csv {flags}"));
        let markers: Vec<(u32, &str)> = (1..)
            .zip(text.lines())
            .filter_map(|(line, text)| Some((line, text.rsplit_once("; => ")?.1)))
            .collect();
        if self.file_name().is_none() {
            fs::remove_file(sandbox.path(name)).unwrap();
            if markers.is_empty() {
                return Err("it has no `; => VERDICT`, and names no file".to_owned());
            }
        }
        let rows = records(&outcome.stdout);
        for (line, marker) in markers {
            let on_line = rows.iter().filter(|row| row["line"] == line.to_string());
            let found: Vec<_> = on_line.map(|row| [&row["verdict"], &row["reason"]]).collect();
            let fits =
                |row: &[&String; 2]| marker.split_whitespace().zip(row).all(|(a, b)| a == *b);
            if found.is_empty() || !found.iter().all(fits) {
                return Err(format!("`; => {marker}` has the rows {found:?}\n{}", outcome.stderr));
            }
        }
        Ok(())
    }

    fn run_commands(&self, sandbox: &Sandbox) -> Result<(), String> {
        let text = self.text.strip_prefix("$ ").ok_or("it does not start with a command")?;
        let mut status = 0;
        for exchange in text.split("\n$ ") {
            let (command, shown) = exchange.split_once('\n').unwrap_or((exchange, ""));
            let printed = match command.split_once(' ') {
                Some(("fencepost", words)) => terminal_output(sandbox, words, &mut status),
                Some(("cat", name)) => sandbox.read(name),
                Some(("echo", "$?")) => status.to_string(),
                _ => return Err(format!("the test cannot run `{command}`")),
            };
            if !matches(&lines(shown), &lines(&printed)) {
                return Err(format!("`{command}` prints:\n{printed}"));
            }
        }
        Ok(())
    }
}

/// Standard output and standard error, in the order in which they were written.
fn terminal_output(sandbox: &Sandbox, words: &str, status: &mut i32) -> String {
    let log = tempfile::NamedTempFile::new().unwrap();
    let stream = || File::options().append(true).open(log.path()).unwrap();
    let mut command = sandbox.fencepost(words);
    // The output must not depend on whether this machine has Racket.
    command.env("PATH", sandbox.path("no-programs")).stdout(stream()).stderr(stream());
    *status = command.status().unwrap().code().unwrap();
    fs::read_to_string(log.path()).unwrap()
}

fn lines(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).collect()
}

fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        ["...", rest @ ..] => (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..])),
        [line, rest @ ..] => printed.first() == Some(line) && matches(rest, &printed[1..]),
    }
}

#[test]
fn every_example_does_what_its_page_shows() {
    let mut faults = Vec::new();
    for page in pages().into_iter().filter(|page| page != REASONS) {
        let sandbox = Sandbox::with(&[]);
        files_under("datasets").for_each(|it| sandbox.write(it.to_str().unwrap(), &read(&it)));
        for block in blocks(&read(&page)) {
            let fault = block.run(&sandbox).err();
            faults.extend(fault.map(|it| format!("{}:{}: {it}", page.display(), block.line)));
        }
    }
    assert!(faults.is_empty(), "\n{}", faults.join("\n\n"));
}

#[test]
fn an_example_that_is_wrong_is_caught() {
    let wrong = [
        "```racket\n(vector-ref (vector 1) 1) ; => proved\n```",
        "```racket\n(vector-ref (vector 1) 0) ; => proved guard\n```",
        "```racket\n(+ 1 1) ; => proved\n```",
        "```console\n$ fencepost --version\n...\nfencepost 0.0.0\n```",
        "```console\n$ fencepost check absent.rkt\n...\n$ echo $?\n0\n```",
    ];
    for page in wrong {
        assert!(blocks(page)[0].run(&Sandbox::with(&[])).is_err(), "{page}");
    }
}

#[test]
fn the_page_of_reasons_is_current() {
    let printed = Sandbox::with(&[]).run("reasons").exits(0).stdout;
    if std::env::var_os("UPDATE_DOCS").is_some() {
        fs::write(root().join(REASONS), &printed).unwrap();
    }
    assert!(read(REASONS) == printed, "{REASONS} is stale; run this test with UPDATE_DOCS=1");
}

fn flags_in(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|it: char| !it.is_alphanumeric() && it != '-');
    words.filter(|word| {
        word.strip_prefix("--").is_some_and(|it| it.starts_with(char::is_alphabetic))
    })
}

#[test]
fn every_command_and_flag_is_in_the_manual() {
    let manual: String = pages().iter().map(read).collect();
    let sandbox = Sandbox::with(&[]);
    let overview = sandbox.run("--help").exits(0).stdout;
    let listed = overview.lines().skip_while(|&line| line != "Commands:").skip(1);
    let commands = listed.map_while(|line| line.split_whitespace().next());
    let commands: Vec<&str> = commands.filter(|&name| name != "help").collect();
    assert!(commands.contains(&"check"));
    for command in commands {
        assert!(
            read("docs/command-line.md").contains(&format!("fencepost {command}")),
            "{command}"
        );
        for flag in flags_in(&sandbox.run(&format!("{command} --help")).exits(0).stdout) {
            assert!(flags_in(&manual).any(|it| it == flag), "no page has `{command} {flag}`");
        }
    }
}

/// The anchor that GitHub gives a heading.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    words.chars().filter(|&c| c.is_alphanumeric() || c == '-' || c == '_').collect()
}

#[test]
fn every_link_leads_somewhere_and_the_readme_lists_every_page() {
    let mut faults = Vec::new();
    for page in pages() {
        let text = read(&page);
        let prose: String = text.split("```").step_by(2).collect();
        let links = prose.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for link in links.filter(|link| !link.contains("://")) {
            let (file, fragment) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let is_heading = |line: &str| line.starts_with('#') && anchor(line) == fragment;
            if !root().join(&target).exists()
                || !fragment.is_empty() && !read(&target).lines().any(is_heading)
            {
                faults.push(format!("{}: the link to {link} leads nowhere", page.display()));
            }
        }
        if page.starts_with("docs")
            && !read("README.md").contains(&format!("]({})", page.display()))
        {
            faults.push(format!("README.md does not list {}", page.display()));
        }
    }
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}
