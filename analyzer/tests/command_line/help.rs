//! What every command shares, and the commands that describe the tool.

use crate::sandbox::{Outcome, SAFE, Sandbox};
use fencepost::Reason;

const BUG: &str = "#lang racket/base\n(require acme/absent)\n(vector-ref (vector 1) 1)\n";

#[test]
fn quiet_keeps_the_results_and_the_errors() {
    let sandbox = Sandbox::with(&[("bug.rkt", BUG), ("safe.rkt", SAFE)]);
    let loud = sandbox.run("check . --format csv").says("acme/absent");
    for words in ["check . --format csv --quiet", "-q check . --format csv"] {
        let quiet = sandbox.run(words);
        assert_eq!(
            (quiet.status, &*quiet.stdout, &*quiet.stderr),
            (loud.status, &*loud.stdout, "")
        );
    }
    sandbox.run("check safe.rkt absent.rkt --quiet").exits(2).says("error: absent.rkt");
}

#[test]
fn no_color_wins_over_forced_colour() {
    let sandbox = Sandbox::with(&[("bug.rkt", BUG)]);
    for words in ["check bug.rkt", "explain bug.rkt:3", "--help", "check --absent"] {
        let has_colour = |no_color| {
            let mut command = sandbox.fencepost(words);
            let outcome = Outcome::of(command.env("CLICOLOR_FORCE", "1").env("NO_COLOR", no_color));
            (outcome.stdout + &outcome.stderr).contains('\x1b')
        };
        assert!(has_colour("") && !has_colour("1"), "{words}");
    }
}

#[test]
fn completions_know_the_flags() {
    let sandbox = Sandbox::with(&[]);
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        sandbox.run(&format!("completions {shell}")).exits(0).prints("whole-program");
    }
    sandbox.run("completions dos").exits(2).says("bash");
}

#[test]
fn reasons_are_listed_described_and_suggested() {
    let sandbox = Sandbox::with(&[]);
    let help = sandbox.run("reasons --help").exits(0).stdout;
    assert!(
        Reason::ALL.iter().all(|it| help.contains(it.name()) && help.contains(it.explanation()))
    );
    sandbox.run("reasons mutable-field").exits(0).prints(Reason::MutableField.cure().unwrap());
    sandbox.run("reasons mutable-feild").exits(2).says("'mutable-field'");
}
