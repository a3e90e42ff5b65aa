//! Ordered binary decision diagrams.

use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Diagram<A> {
    Leaf(bool),
    /// An atom, then what holds inside it and outside it. Atoms grow on the way down.
    Test(Rc<(A, Diagram<A>, Diagram<A>)>),
}

impl<A: Clone + Ord> Diagram<A> {
    pub fn atom(atom: A) -> Self {
        Self::Test(Rc::new((atom, Self::Leaf(true), Self::Leaf(false))))
    }

    fn top(&self) -> Option<&A> {
        if let Self::Test(test) = self { Some(&test.0) } else { None }
    }

    /// What is left inside and outside an atom that is no greater than any in the diagram.
    fn split(&self, atom: &A) -> (&Self, &Self) {
        match self {
            Self::Test(test) if test.0 == *atom => (&test.1, &test.2),
            _ => (self, self),
        }
    }

    pub fn combine(&self, other: &Self, rule: fn(bool, bool) -> bool) -> Self {
        let Some(atom) = self.top().into_iter().chain(other.top()).min() else {
            return Self::Leaf(rule(*self == Self::Leaf(true), *other == Self::Leaf(true)));
        };
        let (a, b) = (self.split(atom), other.split(atom));
        let (inside, outside) = (a.0.combine(b.0, rule), a.1.combine(b.1, rule));
        if inside == outside {
            inside
        } else {
            Self::Test(Rc::new((atom.clone(), inside, outside)))
        }
    }

    /// Each way to a true leaf: the atoms on it, and whether it goes inside them.
    pub fn paths(&self) -> Vec<Vec<(&A, bool)>> {
        let test = match self {
            Self::Leaf(holds) => return if *holds { vec![Vec::new()] } else { Vec::new() },
            Self::Test(test) => test,
        };
        let mut paths = Vec::new();
        for (branch, inside) in [(&test.1, true), (&test.2, false)] {
            for mut path in branch.paths() {
                path.push((&test.0, inside));
                paths.push(path);
            }
        }
        paths
    }
}
