//! The general simplex method of Dutertre and de Moura: bounds on columns that can be retracted,
//! and a rational solution that is repaired as bounds arrive.

use smallvec::SmallVec;

use super::tableau::Row;
use crate::budget::{Budget, GaveUp, Limited};
use crate::comparison::Form;
use crate::linear::{Linear, Var};
use crate::logic::{Logic, Prop};
use crate::rational::{Rational, Value};
use crate::stamped::StampedMap;

/// After this many pivots in one repair, Bland's rule takes over, which cannot cycle.
const FREE_PIVOTS: usize = 32;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Lower,
    Upper,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::Lower, Side::Upper];

    pub fn opposite(self) -> Side {
        if self == Side::Lower { Side::Upper } else { Side::Lower }
    }

    /// Whether `value` lies outside a bound on this side.
    #[inline]
    fn excludes(self, limit: &Value, value: &Value) -> bool {
        if self == Side::Lower { value < limit } else { value > limit }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Bound {
    pub column: usize,
    pub side: Side,
    pub limit: Value,
    pub literal: Prop,
    /// The limit was rounded, so it also rests on the column being an integer.
    pub rounded: bool,
}

/// Bounds that cannot hold together.
pub(super) type Clash = SmallVec<[Bound; 4]>;

#[derive(Clone, Copy)]
pub(super) enum Subject {
    Var(Var),
    Form(Form),
}

struct Column {
    subject: Subject,
    value: Value,
    /// For each side, a position in [`Simplex::bounds`].
    bounds: [Option<u32>; 2],
    /// The row in which it is basic.
    row: Option<u32>,
}

#[derive(Default)]
pub(crate) struct Simplex {
    columns: Vec<Column>,
    rows: Vec<Row>,
    vars: Vec<Var>,
    var_columns: StampedMap,
    form_columns: StampedMap,
    /// Every bound in force or overridden, with the one that it overrode.
    bounds: Vec<(Bound, Option<u32>)>,
    level_starts: Vec<usize>,
    needs_repair: bool,
}

impl Simplex {
    pub fn clear(&mut self) {
        self.columns.clear();
        self.rows.clear();
        self.vars.clear();
        self.var_columns.clear();
        self.form_columns.clear();
        self.bounds.clear();
        self.level_starts.clear();
        self.needs_repair = false;
    }

    pub fn add_var(&mut self, var: Var) {
        self.var_columns.insert(var.index(), self.columns.len());
        self.vars.push(var);
        let subject = Subject::Var(var);
        self.columns.push(Column { subject, value: Value::ZERO, bounds: [None; 2], row: None });
    }

    /// The variables of the query, in the order in which they were met.
    pub(super) fn vars(&self) -> &[Var] {
        &self.vars
    }

    #[inline]
    pub(super) fn value(&self, var: Var) -> Option<Value> {
        Some(self.columns[self.var_columns.get(var.index())?].value)
    }

    pub(super) fn evaluate(&self, term: &Linear) -> Limited<Value> {
        term.evaluate(|var| self.value(var))
    }

    pub(super) fn column_value(&self, column: usize) -> Value {
        self.columns[column].value
    }

    pub(super) fn subject(&self, column: usize) -> Subject {
        self.columns[column].subject
    }

    pub(super) fn term(&self, logic: &Logic, column: usize) -> Linear {
        match self.subject(column) {
            Subject::Var(var) => Linear::var(var),
            Subject::Form(form) => logic.form(form).clone(),
        }
    }

    #[inline]
    pub(super) fn bound(&self, column: usize, side: Side) -> Option<&Bound> {
        Some(&self.bounds[self.columns[column].bounds[side as usize]? as usize].0)
    }

    pub(super) fn var_bound(&self, var: Var, side: Side) -> Option<&Bound> {
        self.bound(self.var_columns.get(var.index())?, side)
    }

    pub(super) fn bounds_in_force(&self) -> impl Iterator<Item = &Bound> {
        let sides =
            move |column| Side::BOTH.into_iter().filter_map(move |side| self.bound(column, side));
        (0..self.columns.len()).flat_map(sides)
    }

    /// The column of a form whose variables have been added. A sum gets its row on first use.
    pub(super) fn column(&mut self, logic: &Logic, form: Form) -> Limited<usize> {
        if let Some(column) = self.form_columns.get(form.index()) {
            return Ok(column);
        }
        let term = logic.form(form);
        let column_of = |var: Var| self.var_columns.get(var.index());
        if let Some(var) = term.as_var() {
            return column_of(var).ok_or(GaveUp);
        }
        let (column, value) = (self.columns.len(), self.evaluate(term)?);
        let entries =
            term.terms().iter().filter_map(|&(var, factor)| Some((column_of(var)?, factor)));
        let mut row = Row::new(column, entries);
        for used in term.vars().filter_map(column_of) {
            if let (Some(definition), Some(factor)) =
                (self.columns[used].row, row.coefficient(used))
            {
                row.substitute(factor, &self.rows[definition as usize])?;
            }
        }
        let (subject, position) = (Subject::Form(form), Some(self.rows.len() as u32));
        self.columns.push(Column { subject, value, bounds: [None; 2], row: position });
        self.rows.push(row);
        self.form_columns.insert(form.index(), column);
        Ok(column)
    }

    pub(super) fn push(&mut self) {
        self.level_starts.push(self.bounds.len());
    }

    pub(super) fn pop_to(&mut self, level: usize) {
        for (bound, overridden) in self.bounds.drain(self.level_starts[level]..).rev() {
            self.columns[bound.column].bounds[bound.side as usize] = overridden;
        }
        self.level_starts.truncate(level);
    }

    /// Adds a bound, unless it contradicts the opposite one, which is then returned.
    pub(super) fn restrict(&mut self, bound: Bound, budget: &mut Budget) -> Limited<Option<Bound>> {
        let Bound { column, side, limit, .. } = bound;
        if self.bound(column, side).is_some_and(|old| !side.excludes(&limit, &old.limit)) {
            return Ok(None);
        }
        let opposite = self.bound(column, side.opposite());
        if let Some(opposite) = opposite.filter(|other| side.excludes(&limit, &other.limit)) {
            return Ok(Some(*opposite));
        }
        let entry = &mut self.columns[column];
        let overridden = entry.bounds[side as usize].replace(self.bounds.len() as u32);
        self.bounds.push((bound, overridden));
        if side.excludes(&limit, &entry.value) {
            self.needs_repair = true;
            if entry.row.is_none() {
                let distance = limit.minus(entry.value)?;
                self.shift(column, distance, budget)?;
            }
        }
        Ok(None)
    }

    /// Pivots until every column is within its bounds, or some row shows that none can be.
    pub(super) fn repair(&mut self, budget: &mut Budget) -> Limited<Option<Clash>> {
        let mut pivots = 0;
        while self.needs_repair {
            budget.spend(1 + self.rows.len() / 8)?;
            let Some((position, violated)) = self.first_violation() else { break };
            let row = &self.rows[position];
            // The bound that stops a column from moving the basic one the way it has to go.
            let obstacle = |&(column, coefficient): &(usize, i128)| {
                let side = if coefficient > 0 { violated.side.opposite() } else { violated.side };
                self.bound(column, side).filter(|bound| bound.limit == self.columns[column].value)
            };
            let mut movable = row.entries.iter().filter(|entry| obstacle(entry).is_none());
            let entering = if pivots < FREE_PIVOTS {
                movable.min_by_key(|&&(column, coefficient)| {
                    (coefficient.unsigned_abs() != 1, self.columns[column].bounds != [None; 2])
                })
            } else {
                movable.next()
            };
            let Some(&(column, coefficient)) = entering else {
                let obstacles = row.entries.iter().filter_map(obstacle).copied();
                return Ok(Some(obstacles.chain([violated]).collect()));
            };
            let shortfall = violated.limit.minus(self.columns[row.basic].value)?;
            self.shift(column, shortfall.scaled(row.inverse_rate(coefficient)?)?, budget)?;
            self.pivot(position, column, coefficient, budget)?;
            pivots += 1;
        }
        self.needs_repair = false;
        Ok(None)
    }

    /// The row of the least basic column that is out of bounds, and the bound that it breaks.
    fn first_violation(&self) -> Option<(usize, Bound)> {
        self.columns.iter().enumerate().find_map(|(index, column)| {
            let row = column.row? as usize;
            Side::BOTH.into_iter().find_map(|side| {
                let bound = self.bound(index, side)?;
                side.excludes(&bound.limit, &column.value).then_some((row, *bound))
            })
        })
    }

    /// Moves a column that is not basic, and with it the basic ones.
    fn shift(&mut self, column: usize, distance: Value, budget: &mut Budget) -> Limited<()> {
        let moved = &mut self.columns[column].value;
        *moved = moved.plus_scaled(Rational::integer(1), distance)?;
        for row in &self.rows {
            if let Some(coefficient) = row.coefficient(column) {
                let value = &mut self.columns[row.basic].value;
                *value = value.plus_scaled(row.rate(coefficient)?, distance)?;
            }
        }
        budget.spend(1 + self.rows.len() / 4)
    }

    fn pivot(
        &mut self,
        position: usize,
        entering: usize,
        coefficient: i128,
        budget: &mut Budget,
    ) -> Limited<()> {
        let mut definition = std::mem::take(&mut self.rows[position]);
        self.columns[definition.basic].row = None;
        self.columns[entering].row = Some(position as u32);
        definition.solve_for(entering, coefficient)?;
        for row in &mut self.rows {
            if let Some(coefficient) = row.coefficient(entering) {
                row.substitute(coefficient, &definition)?;
                budget.spend(1 + row.entries.len() / 2)?;
            }
        }
        self.rows[position] = definition;
        Ok(())
    }
}
