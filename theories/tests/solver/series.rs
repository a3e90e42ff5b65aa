//! Queries share their slicing, answers and models. None may be answered otherwise for that.

use fencepost_theories::{Answer, Facts, Linear, Logic, Options, Path, Prop, Sort};
use proptest::prelude::*;

use crate::problem::{Generator, LINEAR};
use crate::syntax::{Builder, Expr};

fn generator(seed: u64) -> Generator {
    let names = &["a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l"];
    Generator { random: fastrand::Rng::with_seed(seed), names, operators: LINEAR, radius: None }
}

/// `None` for "unknown".
fn validity(answer: Answer) -> Option<bool> {
    match answer {
        Answer::Valid(_) => Some(true),
        Answer::Invalid(_) => Some(false),
        Answer::Unknown => None,
    }
}

fn asked_alone(facts: &[Expr], goal: &Expr) -> Option<bool> {
    let mut builder = Builder::default();
    let (facts, goal) = (builder.props(facts), builder.prop(goal));
    validity(builder.logic.prove(&facts, goal, Options::default()))
}

proptest! {
    #[test]
    fn queries_on_a_tree_of_paths(seed: u64) {
        let (mut generator, mut builder) = (generator(seed), Builder::default());
        let pool: Vec<Expr> = (0..12).map(|_| generator.problem().goal).collect();
        let random = &mut generator.random;
        let mut paths = vec![(Path::default(), Vec::new())];
        for _ in 0..40 {
            let (path, mut facts) = paths[random.usize(..paths.len())].clone();
            let [fact, other, goal] = [(); 3].map(|()| &pool[random.usize(..pool.len())]);
            let [last, others, asked] = [fact, other, goal].map(|it| builder.prop(it));
            let path = builder.logic.extend(path, last);
            facts.push(fact.clone());
            paths.push((path, facts.clone()));
            facts.push(other.clone());

            let given = Facts { path, others: &[others] };
            let shared = validity(builder.logic.prove(given, asked, Options::default()));
            if let Some((shared, alone)) = shared.zip(asked_alone(&facts, goal)) {
                prop_assert_eq!(shared, alone, "{:?} {:?}", facts, goal);
            }
        }
    }

    #[test]
    fn weakening_keeps_exactly_the_goals_that_follow(seed: u64) {
        let (mut generator, mut builder) = (generator(seed), Builder::default());
        let facts = builder.props(&generator.problem().facts);
        let mut goals = facts.clone();
        goals.extend((0..6).map(|_| builder.prop(&generator.problem().goal)));
        goals.retain(|&goal| goal != Prop::FALSE);
        let (logic, options) = (&mut builder.logic, Options::default());

        let (mut kept, all) = (goals.clone(), logic.and(&goals));
        let proved = logic.weaken_until_proved(&facts, all, options, |logic, model| {
            kept.retain(|&goal| logic.holds(model, goal) != Some(false));
            Some(logic.and(&kept))
        });
        prop_assume!(proved);
        for goal in goals {
            let negated = [&facts[..], &[!goal]].concat();
            if let Some(follows) = validity(logic.prove(&negated, Prop::FALSE, options)) {
                prop_assert_eq!(kept.contains(&goal), follows);
            }
        }
    }
}

#[test]
fn a_later_axiom_counts() {
    let mut logic = Logic::default();
    let var = logic.var(Sort::Integer);
    let (x, y) = (Linear::var(var), Linear::var(logic.var(Sort::Integer)));
    let (facts, goal) = ([logic.le(&Linear::constant(0), &y)], logic.le(&Linear::constant(0), &x));
    assert_eq!(validity(logic.prove(&facts, goal, Options::default())), Some(false));
    let axiom = logic.le(&y, &x);
    logic.define(var, axiom);
    assert_eq!(validity(logic.prove(&facts, goal, Options::default())), Some(true));
}

#[test]
fn a_long_path_is_paid_for_once() {
    let steps = |length: usize| {
        let (mut logic, mut path) = (Logic::default(), Path::default());
        for _ in 0..length {
            let x = Linear::var(logic.var(Sort::Integer));
            let fact = logic.lt(&Linear::constant(0), &x);
            path = logic.extend(path, fact);
            let goal = logic.le(&Linear::constant(0), &x);
            let answer = logic.prove(Facts { path, others: &[] }, goal, Options::default());
            assert_eq!(validity(answer), Some(true));
        }
        logic.steps_spent()
    };
    assert!(steps(1000) <= 11 * steps(100));
}
