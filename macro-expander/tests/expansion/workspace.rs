//! A workspace gives, after any edit, the program that a fresh run does.

use super::{describe, options};
use fencepost_expander::{Options, Workspace, expand};
use std::path::PathBuf;
use tempfile::TempDir;

const FILES: [(&str, &str); 5] = [
    ("base.rkt", r#"#lang racket (provide at size) (include "part.rktl") (define (size) 3)"#),
    ("part.rktl", "(define-syntax-rule (at v i) (vector-ref v i))"),
    ("middle.rkt", r#"#lang racket (require "base.rkt") (provide at) (unbound-macro size)"#),
    ("top.rkt", r#"#lang racket (require "middle.rkt") (at #(1) 0)"#),
    ("apart.rkt", "#lang racket (vector-ref #(1) 0)"),
];

struct Project {
    _folder: TempDir,
    root: PathBuf,
    workspace: Workspace,
    options: Options<'static>,
}

impl Project {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path().canonicalize().unwrap();
        FILES.iter().for_each(|(name, text)| std::fs::write(root.join(name), text).unwrap());
        let workspace = Workspace::new(std::slice::from_ref(&root), &options());
        Self { _folder: folder, root, workspace, options: options() }
    }

    /// The names of the files that the edit outdates.
    fn edit(&mut self, name: &str, text: Option<&str>) -> Vec<String> {
        let path = self.root.join(name);
        match text {
            Some(text) => self.options.edited.insert(path.clone(), text.into()),
            None => self.options.edited.remove(&path),
        };
        let outdated = self.workspace.edit(&path, text.map(Into::into));
        let name = |path: &PathBuf| path.file_name().unwrap().display().to_string();
        let mut names: Vec<String> = outdated.iter().map(name).collect();
        names.sort();
        names
    }

    fn kept(&mut self, name: &str) -> Vec<String> {
        sorted_lines(&self.workspace.with_program(&[self.root.join(name)], describe))
    }

    fn assert_fresh(&mut self, name: &str) {
        let fresh = describe(&expand(&[self.root.join(name)], &self.options));
        assert_eq!(self.kept(name), sorted_lines(&fresh), "expanding {name:?}");
    }
}

/// Modules come in the order in which their files were first met.
fn sorted_lines(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = text.lines().map(Into::into).collect();
    lines.sort();
    lines
}

#[test]
fn each_run_gives_what_a_fresh_one_does() {
    let mut project = Project::new();
    let edits = [
        ("part.rktl", Some("(define-syntax-rule (at v i) (vector-set! v i 0))")),
        ("part.rktl", Some("(unclosed")),
        ("part.rktl", None),
        ("middle.rkt", Some("#lang racket (unclosed size")),
        ("middle.rkt", Some(r#"#lang racket (require "base.rkt") (provide at)"#)),
        ("base.rkt", Some(r#"#lang racket (require "apart.rkt") (provide at) (define at 1)"#)),
        ("base.rkt", None),
    ];
    for (name, text) in edits {
        ["top.rkt", "base.rkt", "", "part.rktl"].iter().for_each(|it| project.assert_fresh(it));
        project.edit(name, text);
    }
    project.assert_fresh("");
}

#[test]
fn an_edit_outdates_only_the_files_that_need_it() {
    let mut project = Project::new();
    project.kept("");
    assert_eq!(project.edit("part.rktl", Some("")), ["base.rkt", "middle.rkt", "top.rkt"]);
    project.kept("");
    assert_eq!(project.edit("middle.rkt", None), ["top.rkt"]);
    assert!(project.edit("apart.rkt", None).is_empty());
}

#[test]
fn a_file_is_not_read_again_until_it_is_edited() {
    let mut project = Project::new();
    let before = project.kept("top.rkt");
    std::fs::write(project.root.join("middle.rkt"), "#lang racket").unwrap();
    project.edit("top.rkt", None);
    assert_eq!(project.kept("top.rkt"), before);
    project.edit("middle.rkt", None);
    assert_ne!(project.kept("top.rkt"), before);
}

#[test]
fn a_panic_in_the_consumer_loses_nothing() {
    let mut project = Project::new();
    let (before, paths) = (project.kept("top.rkt"), [project.root.join("top.rkt")]);
    let run = std::panic::AssertUnwindSafe(|| project.workspace.with_program(&paths, |_| panic!()));
    assert!(std::panic::catch_unwind(run).is_err());
    assert_eq!(project.kept("top.rkt"), before);
}

#[test]
fn generated_names_do_not_depend_on_what_was_expanded_before() {
    let mut project = Project::new();
    let macros = "#lang racket (provide computed fresh)
        (define-syntax (computed stx) #`(list #,1 #,2))
        (define-syntax (fresh stx) #`(lambda #,(generate-temporaries '(x)) 0))";
    let user = r#"#lang racket (require "base.rkt") (unbound-macro computed) (fresh)"#;
    project.edit("base.rkt", Some(macros));
    for name in ["middle.rkt", "top.rkt"] {
        project.edit(name, Some(user));
        project.assert_fresh(name);
        assert!(project.kept(name).iter().any(|line| line.contains("(lambda (x1) 0)")));
    }
}
