//! From the graph of propositions to clauses, in only the polarities that occur.
//! Axioms join the query here, when their variable is first met.

use smallvec::SmallVec;

use super::Search;
use super::clauses::{Literal, Origin};
use crate::budget::Limited;
use crate::linear::Var;
use crate::logic::{Logic, Node, Prop};
use crate::stamped::StampedMap;

struct Meaning {
    prop: Prop,
    /// The theory that interprets it, if it is an atom.
    owner: Option<u8>,
    /// For each polarity, whether the clauses that follow from it are made or queued.
    expanded: [bool; 2],
}

#[derive(Default)]
pub(super) struct Encoding {
    booleans: StampedMap,
    meanings: Vec<Meaning>,
    required: StampedMap,
    vars: StampedMap,
    choices: StampedMap,
    unexpanded: Vec<Literal>,
    axioms: Vec<(Prop, Origin)>,
}

impl Encoding {
    pub fn clear(&mut self) {
        self.booleans.clear();
        self.meanings.clear();
        self.required.clear();
        self.vars.clear();
        self.choices.clear();
        self.unexpanded.clear();
        self.axioms.clear();
    }

    pub fn prop(&self, literal: Literal) -> Prop {
        self.meanings[literal.boolean()].prop.negated_if(literal.is_negated())
    }

    pub fn owner(&self, literal: Literal) -> Option<usize> {
        self.meanings[literal.boolean()].owner.map(usize::from)
    }

    pub fn find(&self, prop: Prop) -> Option<Literal> {
        Some(Literal::new(self.booleans.get(prop.node_index())?, prop.is_negated()))
    }
}

impl Search {
    /// Makes `prop` hold unconditionally.
    pub(super) fn require(&mut self, logic: &Logic, prop: Prop, origin: Origin) {
        if !self.encoding.required.visit(prop.index()) {
            return;
        }
        match logic.node(prop) {
            Node::And(parts) if prop.is_negated() => {
                self.add_disjunction(logic, None, parts.iter().map(|&part| !part), origin);
            }
            Node::And(parts) => self.encoding.axioms.extend(parts.iter().map(|&p| (p, origin))),
            _ => {
                let literal = self.literal(logic, prop);
                self.clauses.add(&[literal], origin);
            }
        }
    }

    /// Turns the theories' lemmas, and all that is queued, into clauses.
    pub(super) fn encode_pending(&mut self, logic: &Logic) -> Limited<()> {
        let mut lemmas = std::mem::take(&mut self.shared.lemmas);
        for lemma in lemmas.drain(..) {
            let cases = lemma.cases.iter().copied();
            if lemma.splits {
                self.add_disjunction(logic, None, cases, lemma.origin);
            } else {
                let literals = self.literals(logic, cases);
                self.clauses.add(&literals, lemma.origin);
            }
        }
        self.shared.lemmas = lemmas;
        loop {
            self.shared.budget.spend(1)?;
            if let Some(literal) = self.encoding.unexpanded.pop() {
                self.expand(logic, literal);
            } else if let Some((axiom, origin)) = self.encoding.axioms.pop() {
                self.require(logic, axiom, origin);
            } else {
                return Ok(());
            }
        }
    }

    fn add_disjunction(
        &mut self,
        logic: &Logic,
        guard: Option<Literal>,
        cases: impl Iterator<Item = Prop>,
        origin: Origin,
    ) {
        let mut literals = self.literals(logic, cases);
        literals.extend(guard.map(|guard| !guard));
        let clause = self.clauses.add(&literals, origin);
        self.agenda.add(clause, guard);
    }

    /// Adds the clauses by which a compound literal implies its parts.
    fn expand(&mut self, logic: &Logic, literal: Literal) {
        let prop = self.encoding.prop(literal);
        match logic.node(prop) {
            Node::And(parts) if prop.is_negated() => {
                self.add_disjunction(
                    logic,
                    Some(literal),
                    parts.iter().map(|&p| !p),
                    Origin::Plain,
                );
            }
            Node::And(parts) => {
                for &part in parts {
                    let part = self.literal(logic, part);
                    self.clauses.add(&[!literal, part], Origin::Plain);
                }
            }
            &Node::Labelled(label, body) => {
                let body = self.literal(logic, body.negated_if(prop.is_negated()));
                self.clauses.add(&[!literal, body], Origin::Label(label));
            }
            Node::Comparison(_) | Node::Integral(_) | Node::Member(..) => {}
        }
    }

    fn literals(
        &mut self,
        logic: &Logic,
        cases: impl Iterator<Item = Prop>,
    ) -> SmallVec<[Literal; 8]> {
        let mut literals = SmallVec::new();
        cases.for_each(|case| literals.push(self.literal(logic, case)));
        literals
    }

    fn literal(&mut self, logic: &Logic, prop: Prop) -> Literal {
        let literal = self.encoding.find(prop).unwrap_or_else(|| self.introduce(logic, prop));
        let meaning = &mut self.encoding.meanings[literal.boolean()];
        let expanded = &mut meaning.expanded[usize::from(literal.is_negated())];
        if meaning.owner.is_none() && !std::mem::replace(expanded, true) {
            self.encoding.unexpanded.push(literal);
        }
        literal
    }

    fn introduce(&mut self, logic: &Logic, prop: Prop) -> Literal {
        match logic.node(prop) {
            Node::And(_) | Node::Labelled(..) => return self.new_boolean(prop, None),
            Node::Comparison(atom) => {
                logic.form(atom.form).vars().for_each(|var| self.meet_var(logic, var));
            }
            Node::Integral(var) => self.meet_var(logic, *var),
            Node::Member(choice, _) => {
                if self.encoding.choices.visit(choice.index()) {
                    let axioms = logic.choice_axioms(*choice).iter();
                    self.encoding.axioms.extend(axioms.map(|&axiom| (axiom, Origin::Plain)));
                }
            }
        }
        let owner =
            self.theories.iter_mut().position(|theory| theory.adopt(logic, prop.positive()));
        self.new_boolean(prop, owner.map(|owner| owner as u8))
    }

    fn new_boolean(&mut self, prop: Prop, owner: Option<u8>) -> Literal {
        let boolean = self.clauses.new_boolean();
        self.encoding.booleans.insert(prop.node_index(), boolean);
        self.encoding.meanings.push(Meaning { prop: prop.positive(), owner, expanded: [false; 2] });
        Literal::new(boolean, prop.is_negated())
    }

    fn meet_var(&mut self, logic: &Logic, var: Var) {
        if self.encoding.vars.get(var.index()).is_some() {
            return;
        }
        let mut stack: SmallVec<[Var; 8]> = SmallVec::from_slice(&[var]);
        while let Some(var) = stack.pop() {
            if !self.encoding.vars.visit(var.index()) {
                continue;
            }
            self.shared.numbers.add_var(var);
            let (built_in, callers) = logic.axioms_by_source(var);
            let origin = if logic.is_bitwise(var) { Origin::Bits } else { Origin::Plain };
            if origin == Origin::Plain || self.shared.options.bits {
                self.encoding.axioms.extend(built_in.iter().map(|&axiom| (axiom, origin)));
            }
            self.encoding.axioms.extend(callers.iter().map(|&axiom| (axiom, Origin::Plain)));
            logic.operands(var).iter().for_each(|operand| stack.extend(operand.vars()));
        }
    }
}
