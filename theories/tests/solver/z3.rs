//! z3 judges every `Valid` and every exact model, on seeded random problems.
//!
//! `FENCEPOST_Z3_PROBLEMS` sets how many of each family; `--nocapture` shows the tallies.

use std::io::Write;
use std::process::{Command, Stdio};

use fencepost_theories::{Answer, Options, Prop};

use crate::problem::{BITS, Generator, LINEAR, PIECEWISE, PRODUCTS, Problem};
use crate::syntax::Builder;

const INTEGERS: &[&str] = &["a", "b", "c"];
const MIXED: &[&str] = &["a", "b", "x", "y"];

#[derive(Debug, Clone, Copy, PartialEq)]
enum Claim {
    Valid,
    Model,
    /// Unknown, or a model that is not exact.
    Nothing,
}

#[derive(Debug, Default)]
struct Tally {
    confirmed_valid: usize,
    confirmed_models: usize,
    only_z3_proves: usize,
    only_z3_finds_a_model: usize,
    z3_gave_up: usize,
}

/// Our claim, and the script by which z3 can judge it.
fn solve(problem: &Problem) -> (Claim, String) {
    let mut builder = Builder::default();
    let (mut facts, goal) = (builder.props(&problem.facts), builder.prop(&problem.goal));
    let logic = &mut builder.logic;
    if let Answer::Valid(proof) = logic.prove(&facts, goal, Options::default()) {
        let core: Vec<Prop> = problem.core(&facts, &proof).map(|at| facts[at]).collect();
        return (Claim::Valid, logic.smtlib(&core, goal));
    }
    // Without slicing, so that a model covers every fact.
    facts.push(!goal);
    match logic.prove(&facts, Prop::FALSE, Options::default()) {
        Answer::Valid(_) => (Claim::Valid, logic.smtlib(&facts, goal)),
        Answer::Invalid(model) if model.is_exact() => {
            (Claim::Model, logic.smtlib_under(&model, &facts, goal))
        }
        _ => (Claim::Nothing, logic.smtlib(&facts, goal)),
    }
}

fn ask_z3(scripts: impl Iterator<Item = String>) -> Vec<String> {
    let input: String = scripts.map(|script| format!("{script}(reset)\n")).collect();
    let mut z3 = (Command::new("z3").args(["-in", "-t:500"]))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("this test needs z3 on the PATH");
    let mut stdin = z3.stdin.take().unwrap();
    let writer = std::thread::spawn(move || stdin.write_all(input.as_bytes()));
    let output = z3.wait_with_output().unwrap();
    writer.join().unwrap().unwrap();
    String::from_utf8(output.stdout).unwrap().lines().map(String::from).collect()
}

fn judge(
    family: &str,
    operators: &'static [&'static str],
    radius: Option<i128>,
    make: fn(&mut Generator) -> Problem,
) {
    let count = std::env::var("FENCEPOST_Z3_PROBLEMS").map_or(200, |text| text.parse().unwrap());
    let problems: Vec<Problem> = (0..count as u64)
        .map(|seed| {
            let names = if seed % 2 == 0 { INTEGERS } else { MIXED };
            make(&mut Generator {
                random: fastrand::Rng::with_seed(seed),
                names,
                operators,
                radius,
            })
        })
        .collect();
    let (claims, scripts): (Vec<Claim>, Vec<String>) = problems.iter().map(solve).unzip();
    let verdicts: Vec<String> =
        scripts.chunks(50).flat_map(|some| ask_z3(some.iter().cloned())).collect();

    let mut tally = Tally::default();
    for ((problem, claim), verdict) in problems.iter().zip(claims).zip(&verdicts) {
        match (claim, verdict.as_str()) {
            (Claim::Valid, "unsat") => tally.confirmed_valid += 1,
            (Claim::Model, "sat") => tally.confirmed_models += 1,
            (Claim::Nothing, "unsat") => tally.only_z3_proves += 1,
            (Claim::Nothing, "sat") => tally.only_z3_finds_a_model += 1,
            (_, "unknown") => tally.z3_gave_up += 1,
            _ => panic!("we claim {claim:?} and z3 says {verdict}: {problem:?}"),
        }
    }
    println!("{family}: {tally:?}");
    assert_eq!(verdicts.len(), count);
    assert!(tally.confirmed_valid >= count / 10 && tally.confirmed_models >= count / 10);
    assert!(tally.only_z3_proves <= count / 20);
}

#[test]
#[ignore = "needs z3"]
fn linear() {
    judge("linear", LINEAR, None, Generator::problem);
}

#[test]
#[ignore = "needs z3"]
fn piecewise_linear() {
    judge("piecewise linear", PIECEWISE, None, Generator::problem);
}

#[test]
#[ignore = "needs z3"]
fn products() {
    judge("products", PRODUCTS, None, Generator::problem);
}

#[test]
#[ignore = "needs z3"]
fn bits() {
    judge("bits", BITS, Some(7), Generator::problem);
}

#[test]
#[ignore = "needs z3"]
fn many_disjunctions() {
    judge("many disjunctions", PIECEWISE, None, Generator::crowded_problem);
}
