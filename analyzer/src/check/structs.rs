//! Constructors, predicates, accessors and mutators.

use super::closure::Callers;
use super::parts::Known;
use super::typed::{Meaning, Typed};
use super::{Demand, Obj, Part, Run, Shape};
use crate::Reason;
use crate::infer::{Guess, Polarity, Subject};
use crate::survey::Site;
use crate::types::Kinds;
use fencepost_expander::program::{Field, Parent, Role, StructId};
use fencepost_theories::{Linear, Prop};

impl<'p> Run<'p> {
    pub(super) fn struct_operation(
        &mut self,
        role: Role,
        target: Option<Site>,
        values: &[Obj],
    ) -> Option<Obj> {
        if let (Role::Accessor(..) | Role::Mutator(..), &[instance, ..]) = (role, values) {
            self.run_handlers(&[instance]);
        }
        Some(match (role, values) {
            (Role::Constructor(id), _) => self.construct(id, target, values),
            (Role::Predicate(id), &[value]) => {
                let (then, otherwise) =
                    (self.is_instance(value, id), self.is_no_instance(value, id));
                self.test(then, otherwise)
            }
            (Role::Accessor(id, field), &[instance]) => self.read_field(instance, id, field),
            (Role::Mutator(id, field), &[instance, value]) => {
                self.escape(value);
                let is_instance = self.is_instance(instance, id);
                self.assume(is_instance);
                if let Some(site) = target {
                    let values = self.fields_with(instance, id, field, value);
                    self.assume_invariant(
                        Subject::Struct(id),
                        &without(&values, self.survey.first_field(id) + field as usize),
                        Reason::StructInvariant,
                    );
                    let changed = Some(self.survey.first_field(id) + field as usize);
                    self.oblige(site, Demand::Stored { values, changed });
                }
                self.singleton(Kinds::VOID)
            }
            _ => {
                values.iter().for_each(|&value| self.escape(value));
                target.into_iter().for_each(|site| self.oblige(site, Demand::Unreached));
                self.unknown_result()
            }
        })
    }

    /// The constructor's arguments, by field. `None` if they cannot be matched up.
    pub(super) fn spread(&self, id: StructId, values: &[Obj]) -> Option<Vec<Option<Obj>>> {
        let layout = self.survey.layout(id);
        let known = self
            .survey
            .lineage(id)
            .all(|it| self.survey.program.structure(it).parent != Parent::Unknown);
        let mut supplied = values.iter().copied();
        (known && layout.iter().filter(|it| !it.2.auto).count() == values.len()).then(|| {
            layout.iter().map(|it| if it.2.auto { None } else { supplied.next() }).collect()
        })
    }

    fn construct(&mut self, id: StructId, target: Option<Site>, values: &[Obj]) -> Obj {
        values.iter().for_each(|&value| self.escape(value));
        let fields = self.spread(id, values);
        if let Some(site) = target {
            let stored = fields.clone().map(|values| Demand::Stored { values, changed: None });
            self.oblige(site, stored.unwrap_or(Demand::Lost(Reason::StructField)));
        }
        let instance = self.shaped(Kinds::INSTANCE, Shape::Instance(id));
        let guarded =
            self.survey.lineage(id).any(|it| self.survey.program.structure(it).guard.is_some());
        // A guard stores whatever it returns.
        let Some(fields) = fields.filter(|_| !guarded) else {
            self.forget_cells();
            return instance;
        };
        for ((owner, index, field), value) in self.survey.layout(id).into_iter().zip(fields) {
            if let Some(value) = value.filter(|_| !field.mutable && self.features.summaries) {
                let known = Known { value, facts: Prop::TRUE, types_applied: 0 };
                self.objects.parts.insert((instance, Part::Field(owner, index)), known);
            }
        }
        instance
    }

    fn read_field(&mut self, instance: Obj, id: StructId, field: u32) -> Obj {
        let is_instance = self.is_instance(instance, id);
        self.assume(is_instance);
        let mutable = self.survey.program.structure(id).fields[field as usize].mutable;
        let value = if mutable {
            // Another thread may assign it at any moment, so no two reads are related.
            let value = self.fresh(Kinds::ANY, Reason::MutableField);
            self.give_field_its_type(value, instance, id, field);
            value
        } else {
            self.part(instance, Part::Field(id, field))
        };
        self.assume_field_contract(id, field, value);
        self.objects[value].subject.get_or_insert(Subject::Struct(id));
        if self.request.declared {
            self.assume_invariants(instance, id);
        }
        if self.request.invariants.contains_key(&Subject::Struct(id)) {
            let (subject, evidence) = (Subject::Struct(id), Reason::StructInvariant);
            let values = self.fields_with(instance, id, field, value);
            // What is said of the fields that never change is worked out once for the instance.
            let changing = Some(self.survey.first_field(id) + field as usize).filter(|_| mutable);
            let lasting = changing.map_or(values.clone(), |at| without(&values, at));
            self.assume_invariant(subject, &lasting, evidence);
            if let Some(at) = changing {
                let fact = self.said_of(subject, &values, |it| it.indices().contains(&at));
                self.learn(evidence, fact);
            }
        }
        value
    }

    /// By position in the layout: the struct's own immutable fields, and this value for one field.
    fn fields_with(
        &mut self,
        instance: Obj,
        id: StructId,
        field: u32,
        value: Obj,
    ) -> Vec<Option<Obj>> {
        let layout = self.survey.layout(id);
        let known = |(owner, index, info): (StructId, u32, &Field)| match owner == id {
            true if index == field => Some(value),
            true if !info.mutable => Some(self.part(instance, Part::Field(id, index))),
            _ => None,
        };
        layout.into_iter().map(known).collect()
    }

    pub(super) fn give_field_its_type(
        &mut self,
        value: Obj,
        instance: Obj,
        id: StructId,
        field: u32,
    ) {
        let Some(ty) = self.survey.type_of_field(id, field) else { return };
        let mut typed = Typed::new(ty, self.empty_frame());
        if self.survey.has_refinements(id.module) {
            for (index, other) in (0..).zip(&self.survey.program.structure(id).fields) {
                let meaning = if other.mutable {
                    Meaning::Unknown
                } else {
                    Meaning::Field(instance, id, index)
                };
                typed = self.scopes.bind(typed, other.name, meaning);
            }
        }
        self.born_as(value, &[typed]);
    }

    /// Assumes each part of an inferred invariant that speaks only of these values.
    pub(super) fn assume_invariant(
        &mut self,
        subject: Subject,
        values: &[Option<Obj>],
        evidence: Reason,
    ) {
        if !self.request.invariants.contains_key(&subject) {
            return;
        }
        let row = (subject, values.to_vec());
        let fact = self.instances.get(&row).copied().unwrap_or_else(|| {
            let fact = self.said_of(subject, values, |_| true);
            *self.instances.entry(row).or_insert(fact)
        });
        self.learn(evidence, fact);
    }

    fn said_of(
        &mut self,
        subject: Subject,
        values: &[Option<Obj>],
        wanted: impl Fn(&Guess) -> bool,
    ) -> Prop {
        let guesses = self.request.invariants.get(&subject).cloned().unwrap_or_default();
        let holds =
            |guess| self.guess_about(guess, values, &Linear::constant(0), Polarity::Assumed);
        let facts: Vec<Prop> = guesses.iter().filter(|it| wanted(it)).filter_map(holds).collect();
        self.logic.and(&facts)
    }

    /// Calls a struct's guard with any arguments. What it returns is stored.
    pub(super) fn check_guard(&mut self, id: StructId) {
        let Some(expr) = self.survey.program.structure(id).guard else { return };
        let site = Site { module: id.module, expr };
        let shape = self.quietly(site).map(|guard| self.objects[guard].shape.clone());
        let (Some(Shape::Closure(guard)), false) = (shape, self.state.dead) else {
            return self.oblige(site, Demand::Lost(Reason::StructField));
        };
        let (start, count) =
            (self.state.clone(), self.survey.layout(id).iter().filter(|it| !it.2.auto).count());
        for clause in self.closures[guard].clauses {
            self.state = start.clone();
            let Some(results) = self.enter_unseen(guard, clause, Callers::Anyone, false) else {
                continue;
            };
            self.escape(results);
            let values: Vec<Obj> =
                (0..count).map(|index| self.value_number(results, index, count)).collect();
            let stored =
                self.spread(id, &values).map(|values| Demand::Stored { values, changed: None });
            self.oblige(site, stored.unwrap_or(Demand::Lost(Reason::StructField)));
        }
    }
}

fn without(values: &[Option<Obj>], position: usize) -> Vec<Option<Obj>> {
    values.iter().enumerate().map(|(index, value)| value.filter(|_| index != position)).collect()
}
