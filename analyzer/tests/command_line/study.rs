//! `fencepost study`, on a git repository that each test makes.

use crate::sandbox::{Outcome, SAFE, Sandbox, records};
use std::fs;

const UNGUARDED: &str = "#lang typed/racket/base
(provide at)
(: at (-> (Vectorof Integer) Integer Integer))
(define (at v i) (vector-ref v i))
";
const GUARDED: &str = "#lang typed/racket/base
(provide at)
(: at (-> (Vectorof Integer) Integer Integer))
(define (at v i) (if (and (<= 0 i) (< i (vector-length v))) (vector-ref v i) 0))
";
const UNTYPED: &str = "#lang racket/base\n(string-ref \"abc\" 1)\n";
const LABELS: &str = "file,line,column,operation,location_is,checker_proved,outcome
at.rkt,4,19,ref,written,yes,automatic
safe.rkt,4,32,ref,written,yes,automatic
safe.rkt,4,32,ref,written,yes,automatic
safe.rkt,9,9,ref,macro-use,no,rewritten
";
const STUDY: &str = "study --manifest corpora.toml";

/// A repository with a plain and an annotated commit, and a manifest that pins them.
fn corpus() -> Sandbox {
    let sandbox = Sandbox::with(&[
        ("origin/lib/safe.rkt", SAFE),
        ("origin/lib/at.rkt", UNGUARDED),
        ("origin/lib/untyped.rkt", UNTYPED),
        ("origin/tests/outside.rkt", SAFE),
        ("labels.csv", LABELS),
    ]);
    let git = |words: &str| {
        let words =
            format!("-C origin -c user.name=Test -c user.email=test@example.invalid {words}");
        Outcome::of(&mut sandbox.command("git", &words)).exits(0).stdout
    };
    let commit = || ["add .", "commit -m Change", "rev-parse HEAD"].map(git)[2].trim().to_owned();
    git("init");
    let plain = commit();
    sandbox.write("origin/lib/at.rkt", GUARDED);
    let annotated = commit();
    let manifest = format!(
        "version = 1\n[[corpus]]\nname = 'demo'\nurl = 'origin'\nfolder = 'lib'\n\
         commit = '{plain}'\nannotated-commit = '{annotated}'\n\
         [corpus.published]\naccesses = 4\nproved-percent = 25\n"
    );
    sandbox.write("corpora.toml", &manifest);
    sandbox
}

fn contents(sandbox: &Sandbox, folder: &str) -> Vec<(String, Vec<u8>)> {
    let read = |name: String| (name.clone(), fs::read(sandbox.path(folder).join(name)).unwrap());
    sandbox.list(folder).into_iter().map(read).collect()
}

#[test]
fn measures_both_revisions_beside_the_published_figures() {
    let sandbox = corpus();
    sandbox.run(STUDY).exits(0).says("fetching").prints("published");
    let comparison = sandbox.read("results/comparison.csv");
    assert!(comparison.contains("demo,plain,paper,places,2,1,50.0,4,,25.0,-50.0,25.0\r\n"));
    assert!(comparison.contains("demo,annotated,full,places,2,2,100.0,"), "{comparison}");
    assert!(sandbox.read("results/verdicts.csv").contains("demo,plain,full,all,3,2,"));
    assert!(sandbox.read("results/accesses.csv").contains("demo,plain,paper,at.rkt,4,19,"));
    assert!(sandbox.read("results/figure-9.svg").contains(">demo</text>"));
}

#[test]
fn a_second_run_needs_no_git_and_gives_the_same_bytes() {
    let sandbox = corpus();
    sandbox.run(&format!("{STUDY} --jobs 1")).exits(0);
    fs::remove_dir_all(sandbox.path("origin")).unwrap();
    fs::rename(sandbox.path("cache"), sandbox.path("moved")).unwrap();
    // A workbook's clock ticks in seconds, and a zip file's in two.
    std::thread::sleep(std::time::Duration::from_millis(2100));
    let mut again = sandbox.fencepost(&format!("{STUDY} --jobs 3 --output again"));
    Outcome::of(again.env("PATH", "").env("FENCEPOST_CACHE", "moved")).exits(0);
    assert!(sandbox.list("again").contains(&"study.xlsx".to_owned()));
    assert!(contents(&sandbox, "results") == contents(&sandbox, "again"));
}

#[test]
fn labels_are_compared_once_a_site_and_leave_no_stale_table() {
    let sandbox = corpus();
    sandbox.write("results/notes.txt", "mine");
    sandbox.run(&format!("{STUDY} --labels labels.csv")).exits(0);
    assert!(sandbox.read("results/agreement.csv").contains("demo,paper,all,2,1,0,1,0,0,50.0,50.0"));
    let sites = records(&sandbox.read("results/agreement-sites.csv"));
    assert_eq!(sites.iter().map(|site| &site["paper_agrees"]).collect::<Vec<_>>(), ["no", "yes"]);

    sandbox.run(STUDY).exits(0);
    assert!(!sandbox.list("results").iter().any(|name| name.starts_with("agreement")));
    assert_eq!(sandbox.read("results/notes.txt"), "mine");
}

#[test]
fn the_built_in_manifest_takes_a_local_copy_without_fetching() {
    let sandbox = Sandbox::with(&[("mine/math-lib/a.rkt", SAFE)]);
    for folder in ["mine", "mine/math-lib"] {
        sandbox.run(&format!("study --only math --corpus math={folder}")).exits(0).prints("301");
        assert!(sandbox.read("results/accesses.csv").contains("math,plain,full,a.rkt,4,32,"));
    }
    assert!(!sandbox.path("cache").exists());
    sandbox.run("study --corpus maths=mine").exits(2).says("only math, plot, pict3d");
}

#[test]
fn a_damaged_cache_and_an_interrupted_download_are_fetched_again() {
    let sandbox = corpus();
    sandbox.run(STUDY).exits(0);
    let before = contents(&sandbox, "results");
    for entry in sandbox.list("cache/corpora").iter().filter(|name| name.starts_with("demo")) {
        fs::remove_file(sandbox.path(&format!("cache/corpora/{entry}/lib/at.rkt"))).unwrap();
    }
    sandbox.write("cache/corpora/.partial/.git/HEAD", "");
    sandbox.run(STUDY).exits(0).says("interrupted download").says("has changed");
    assert!(contents(&sandbox, "results") == before);
}

#[test]
fn a_failed_fetch_names_the_cause_and_leaves_nothing_behind() {
    let sandbox = corpus();
    let manifest = sandbox.read("corpora.toml");
    Outcome::of(sandbox.fencepost(STUDY).env("PATH", "")).exits(2).says("git is not installed");

    sandbox.write("corpora.toml", &manifest.replace("'origin'", "'gone'"));
    sandbox.run(STUDY).exits(2).says("cannot fetch").says("--corpus demo=DIR");

    let commit = manifest.lines().find(|line| line.starts_with("commit")).unwrap();
    let wrong = "1".repeat(40);
    sandbox.write("corpora.toml", &manifest.replace(commit, &format!("commit = '{wrong}'")));
    sandbox.run(STUDY).exits(2).says(&format!("has no commit {wrong}"));

    assert_eq!(sandbox.list("cache/corpora"), [".lock"]);
    assert!(!sandbox.path("results").exists());
}

#[test]
fn bad_input_leaves_earlier_results_whole() {
    let sandbox = corpus();
    sandbox.run(STUDY).exits(0);
    let before = contents(&sandbox, "results");
    sandbox.write("other.csv", &LABELS.replace(".rkt", ".scm"));
    sandbox.run(&format!("{STUDY} --labels other.csv")).exits(2).says("no corpus studied has");
    sandbox.run(&format!("{STUDY} --labels corpora.toml")).exits(2).says("cannot read the labels");
    sandbox.run(&format!("{STUDY} --output labels.csv")).exits(2).says("cannot write the results");
    sandbox.write("empty/notes.txt", "");
    sandbox.run(&format!("{STUDY} --corpus demo=empty")).exits(2).says("no file of demo");
    Outcome::of(sandbox.fencepost("study --installed").env("PATH", "")).exits(2).says("`racket`");
    assert!(contents(&sandbox, "results") == before);
}

#[test]
fn listed_declarations_are_measured_apart() {
    let sandbox = corpus();
    let listed = "[[corpus.declarations]]\nfile = 'at.rkt'\nname = 'at'\n\
                  declaration = 'requires (< -1 i (vector-length v))'\n";
    sandbox.write("corpora.toml", &(sandbox.read("corpora.toml") + listed));
    sandbox.run(STUDY).exits(0).prints("demo with 1 declared: 100.0% proved; 0 of 0");
    assert!(sandbox.read("results/declarations.csv").contains("demo,as-paper,1,2,1,2,100.0,0,0"));
}
