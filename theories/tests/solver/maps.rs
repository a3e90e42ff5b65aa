//! The theory of finite maps, against `BTreeMap`.

use std::collections::BTreeMap;

use fencepost_theories::{Answer, Linear, Logic, Maps, Options, Prop, Sort};
use proptest::prelude::*;

const KEYS: usize = 4;

fn follows(logic: &mut Logic, facts: &[Prop], goal: Prop) -> bool {
    matches!(logic.prove(facts, goal, Options::default()), Answer::Valid(_))
}

proptest! {
    /// The keys are variables, whose values only the facts give.
    #[test]
    fn reads_agree_with_a_real_map(
        values in prop::array::uniform4(0..3_i128),
        writes in prop::collection::vec((0..KEYS, prop::option::of(0..100_u8)), 0..8),
        read in 0..KEYS,
    ) {
        let (mut logic, mut maps) = (Logic::default(), Maps::default());
        let keys = values.map(|_| Linear::var(logic.var(Sort::Integer)));
        let facts: Vec<Prop> =
            keys.iter().zip(values).map(|(key, it)| logic.eq(key, &Linear::constant(it))).collect();
        let (mut map, mut real) = (maps.empty(), BTreeMap::new());
        for (key, value) in writes {
            if let Some(value) = value {
                map = maps.update(map, keys[key].clone(), value);
                real.insert(values[key], value);
            } else {
                map = maps.remove(map, keys[key].clone());
                real.remove(&values[key]);
            }
        }
        let (has, expected) = (maps.has(&mut logic, map, &keys[read]), real.get(&values[read]));
        prop_assert_eq!(follows(&mut logic, &facts, has), expected.is_some());
        prop_assert_eq!(follows(&mut logic, &facts, !has), expected.is_none());
        if let Some(&expected) = expected {
            let mut cases = maps.select(&mut logic, map, &keys[read]);
            cases.retain(|case| follows(&mut logic, &facts, case.0));
            prop_assert_eq!(cases.iter().map(|case| case.1).collect::<Vec<_>>(), [Some(expected)]);
        }
    }
}

#[test]
fn an_unknown_map_answers_equal_keys_alike() {
    let (mut logic, mut maps) = (Logic::default(), Maps::<()>::default());
    let [a, b] = [(); 2].map(|()| Linear::var(logic.var(Sort::Integer)));
    let map = maps.unknown();
    let (has_a, has_b) = (maps.has(&mut logic, map, &a), maps.has(&mut logic, map, &b));
    let same = logic.eq(&a, &b);
    assert!(follows(&mut logic, &[has_a, same], has_b));
    assert!(follows(&mut logic, &[has_b, same], has_a));
    assert!(!follows(&mut logic, &[has_a], has_b));

    let larger = maps.extension(map);
    let still_has_a = maps.has(&mut logic, larger, &a);
    assert!(follows(&mut logic, &[has_a], still_has_a));
    assert!(!follows(&mut logic, &[!has_a], !still_has_a));
}
