//! The answers so far, and the latest counter-models. Triage and inference ask much twice, and one
//! counter-model of a bound mostly serves for the bounds like it.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::logic::{Logic, Prop};
use crate::model::Model;
use crate::query::{Answer, Options};
use crate::slice::{Conjunct, Slicer};

const MOST_MODELS: usize = 4;
/// The answers are forgotten when they and their questions come to this many bytes.
const MOST_BYTES: usize = 4 << 20;

struct CounterModel {
    model: Model,
    /// What it is known to satisfy, sorted.
    conjuncts: Vec<Prop>,
}

#[derive(Default)]
pub(crate) struct Recall {
    answers: FxHashMap<Box<[u32]>, Answer>,
    bytes: usize,
    question: Vec<u32>,
    models: VecDeque<CounterModel>,
}

impl Recall {
    pub fn forget(&mut self) {
        self.answers.clear();
        self.models.clear();
        self.bytes = 0;
    }

    /// The earlier answer, if there is one. [`Recall::note`] is about the same question.
    pub fn answer(
        &mut self,
        slicer: &Slicer,
        conjuncts: &[Conjunct],
        options: Options,
    ) -> Option<Answer> {
        self.question.clear();
        self.question.extend([options.steps, options.products.into(), options.bits.into()]);
        for conjunct in conjuncts {
            self.question.push(conjunct.prop.index() as u32);
            if let Some(chain) = conjunct.labels {
                self.question.push(u32::MAX);
                self.question.push(slicer.labels(chain).count() as u32);
                self.question.extend(slicer.labels(chain).map(|label| label.0));
            }
        }
        self.answers.get(&self.question[..]).cloned()
    }

    pub fn note(&mut self, conjuncts: &[Conjunct], answer: &Answer) {
        if self.bytes > MOST_BYTES {
            self.forget();
        }
        self.bytes += size_of_val(&self.question[..]);
        if let Answer::Invalid(model) = answer {
            self.bytes += size_of_val(&model.numbers[..]) + size_of_val(&model.choices[..]);
        }
        self.answers.insert(self.question[..].into(), answer.clone());
        if let Answer::Invalid(model) = answer
            && model.is_exact()
        {
            let mut conjuncts: Vec<Prop> = conjuncts.iter().map(|it| it.prop).collect();
            conjuncts.sort_unstable();
            self.models.truncate(MOST_MODELS - 1);
            self.models.push_front(CounterModel { model: model.clone(), conjuncts });
        }
    }

    /// An earlier model that satisfies these conjuncts too.
    pub fn model_of(&self, logic: &Logic, conjuncts: &[Conjunct]) -> Option<Model> {
        let serves = |earlier: &&CounterModel| {
            conjuncts.iter().all(|Conjunct { prop, .. }| {
                earlier.conjuncts.binary_search(prop).is_ok()
                    || logic.plainly_holds(&earlier.model, *prop)
            })
        };
        self.models.iter().find(serves).map(|earlier| earlier.model.clone())
    }
}
