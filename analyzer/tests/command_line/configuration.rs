//! `fencepost.toml`, `exclude` and `.gitignore`.

use crate::sandbox::{BROKEN, SAFE, Sandbox, UNCHECKED, UNGUARDED};

const CALLER: &str = "#lang racket/base\n(require \"at.rkt\")\n(at (vector 1 2) 1)\n";

fn files(sandbox: &Sandbox, folder: &str, words: &str) -> Vec<String> {
    sandbox.run_in(folder, &format!("check {words} -f csv")).column("file")
}

#[test]
fn every_key_of_version_1_is_read() {
    let sandbox = Sandbox::with(&[
        ("fencepost.toml", include_str!("../stored/configuration-1.toml")),
        ("baseline.json", include_str!("../stored/baseline-1.json")),
        ("src/bug.rkt", BROKEN),
        ("src/safe.rkt", SAFE),
        ("src/peek.rkt", UNCHECKED),
        ("vendor/bug.rkt", BROKEN),
    ]);
    let outcome = sandbox.run("check .").exits(1).says("1 access is denied as `unsafe`");
    assert!(outcome.stdout.starts_with("\u{feff}file,"));
    assert_eq!(outcome.column("file"), ["./src/peek.rkt"]);
}

#[test]
fn the_nearest_file_is_found_upward_and_flags_override_it() {
    let sandbox = Sandbox::with(&[
        ("p/fencepost.toml", "deny = [\"unproved\"]\nformat = \"json\"\nshow-proved = true"),
        ("p/a/b/at.rkt", UNGUARDED),
        ("p/a/b/safe.rkt", SAFE),
        ("p/lax/fencepost.toml", ""),
        ("p/lax/at.rkt", UNGUARDED),
    ]);
    sandbox.run_in("p/a/b", "check at.rkt").exits(1).prints("\"version\": 1");
    sandbox.run("check p/a").exits(1).says("the settings are from p/fencepost.toml");
    sandbox.run("check p/lax").exits(0);
    sandbox.run("check p/lax --config p/fencepost.toml").exits(1);
    sandbox.run("check p/a --no-config").exits(0);
    sandbox.run("check p/a --deny refuted -f text").exits(0).prints("--> p/a/b/safe.rkt");
    assert!(!sandbox.run("check p/a -f text --no-show-proved").stdout.contains("safe.rkt"));
    sandbox.run("check p/a -o rows.csv");
    assert!(sandbox.read("rows.csv").starts_with("file,"));
}

#[test]
fn a_mistake_gets_its_place_and_the_nearest_name() {
    for (text, message) in [
        ("jobs = 1\n  exlude = []", "2:3: unknown key `exlude`; did you mean `exclude`?"),
        ("fail_under = 3", "1:1: unknown key `fail_under`; did you mean `fail-under`?"),
        ("deny = [\"unsave\"]", "1:9: unknown value `unsave`; did you mean `unsafe`?"),
        ("generated = \"yes\"", "1:13: invalid type"),
        ("fail-under = 120", "1:14: expected a percentage"),
        ("jobs = 0", "1:8: expected 1 to"),
        ("checks = []", "1:10: with no checks"),
        ("exclude = [\"a\", \"[b\"]", "1:17: "),
        ("library-paths = [\"gone\"]", "1:18: there is no such folder"),
        ("deny = [", "1:9: "),
        ("new-key = 1\nversion = 2", "2:11: format version 2 is newer"),
        ("version = \"1\"", "1:11: `version` must be the number 1"),
    ] {
        let sandbox = Sandbox::with(&[("fencepost.toml", text), ("a.rkt", SAFE)]);
        let outcome = sandbox.run("check .").exits(2);
        assert_eq!(outcome.says(&format!("error: fencepost.toml:{message}")).stdout, "");
    }
    Sandbox::with(&[]).run("check . --config gone.toml").exits(2).says("cannot read gone.toml");
}

#[test]
fn excludes_are_relative_to_the_file_and_spare_what_is_named() {
    let sandbox = Sandbox::with(&[
        ("fencepost.toml", "exclude = [\"/src/old\", \"*-test.rkt\", \"!keep-test.rkt\"]"),
        ("src/a.rkt", SAFE),
        ("src/a-test.rkt", SAFE),
        ("src/keep-test.rkt", SAFE),
        ("src/old/b.rkt", SAFE),
    ]);
    assert_eq!(files(&sandbox, "src", "."), ["./a.rkt", "./keep-test.rkt"]);
    assert_eq!(files(&sandbox, "src", "old a-test.rkt"), ["a-test.rkt", "old/b.rkt"]);
    assert_eq!(files(&sandbox, ".", "src --exclude a*"), ["src/keep-test.rkt", "src/old/b.rkt"]);
    sandbox.run("check src --exclude *").exits(2).says("`exclude` and .gitignore");
}

#[test]
fn gitignore_files_apply_up_to_the_top_of_the_repository() {
    let sandbox = Sandbox::with(&[
        (".gitignore", "*"),
        ("p/.git/HEAD", ""),
        ("p/.gitignore", "build/\n*.gen.rkt\n"),
        ("p/src/.gitignore", "!keep.gen.rkt\n"),
        ("p/src/a.gen.rkt", SAFE),
        ("p/src/keep.gen.rkt", SAFE),
        ("p/src/build/b.rkt", SAFE),
    ]);
    assert_eq!(files(&sandbox, "p", "src"), ["src/keep.gen.rkt"]);
    assert_eq!(files(&sandbox, "p", "src --no-gitignore").len(), 3);
    sandbox.write("p/fencepost.toml", "gitignore = false");
    assert_eq!(files(&sandbox, "p", "src").len(), 3);
    assert_eq!(files(&sandbox, "p", "src --gitignore").len(), 1);
}

#[test]
fn an_excluded_file_is_still_a_caller_in_a_whole_program() {
    let sandbox = Sandbox::with(&[
        ("fencepost.toml", "whole-program = true\nexclude = [\"old.rkt\"]"),
        ("at.rkt", UNGUARDED),
        ("main.rkt", CALLER),
    ]);
    assert_eq!(sandbox.run("check . -f csv").column("verdict"), ["proved"]);
    sandbox.run("explain at.rkt:4").exits(0).prints("proved[");

    sandbox.write("old.rkt", &format!("{}(vector-ref (read) 0)", CALLER.replace(") 1)", ") -1)")));
    let verdicts = sandbox.run("check . -f csv").column("verdict");
    assert!(verdicts.len() == 1 && verdicts[0] != "proved", "{verdicts:?}");
    assert!(!sandbox.run("explain at.rkt:4").exits(0).stdout.contains("proved["));
}

#[test]
fn whole_program_is_not_assumed_of_part_of_the_project() {
    let sandbox = Sandbox::with(&[
        ("fencepost.toml", "whole-program = true"),
        ("at.rkt", UNGUARDED),
        ("main.rkt", CALLER),
        ("other.rkt", &CALLER.replace(") 1)", ") 2)")),
    ]);
    let outcome = sandbox.run("check at.rkt main.rkt -f csv").says("`whole-program` is not used");
    assert_eq!(outcome.column("verdict"), ["needs-annotation"]);
}

#[test]
fn the_other_commands_read_it_too() {
    let user = "#lang racket/base\n(require shapes/grid)\n(vector-ref (vector 1) origin)\n";
    let sandbox = Sandbox::with(&[
        ("fencepost.toml", "exclude = [\"old.rkt\"]\nlibrary-paths = [\"lib\"]"),
        ("lib/shapes/grid.rkt", "#lang racket/base\n(provide origin)\n(define origin 0)\n"),
        ("src/user.rkt", user),
        ("src/new.rkt", UNCHECKED),
        ("src/old.rkt", UNCHECKED),
    ]);
    sandbox.run("explain src/user.rkt:3").exits(0).prints("proved[");
    assert!(!sandbox.run("expand src/user.rkt").exits(0).stderr.contains("shapes/grid"));
    let diff = sandbox.run("fix src --harden").exits(0).prints("new.rkt").stdout;
    assert!(!diff.contains("old.rkt"), "{diff}");

    sandbox.write("fencepost.toml", "exlude = []");
    for words in ["explain src/user.rkt:3", "expand src/user.rkt", "fix src"] {
        sandbox.run(words).exits(2).says("did you mean `exclude`?");
    }
}
