//! Lists of facts that share their beginnings, as those on the ways through a program do.

use crate::logic::{Logic, Prop};

/// A list of facts. The default one is empty.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Path {
    /// One more than the number of the last fact.
    last: u32,
    length: u32,
}

impl Path {
    pub fn length(self) -> usize {
        self.length as usize
    }

    /// How many times [`Logic::extend`] had been called before it gave this path.
    pub fn number(self) -> Option<usize> {
        (self.last as usize).checked_sub(1)
    }
}

/// What a query takes as given. It pays for a long path only where that differs from the last.
#[derive(Clone, Copy)]
pub struct Facts<'a> {
    pub path: Path,
    pub others: &'a [Prop],
}

impl<'a, List: AsRef<[Prop]> + ?Sized> From<&'a List> for Facts<'a> {
    fn from(list: &'a List) -> Self {
        Facts { path: Path::default(), others: list.as_ref() }
    }
}

impl Logic {
    /// The path with one more fact.
    pub fn extend(&mut self, path: Path, fact: Prop) -> Path {
        self.paths.push((fact, path));
        Path { last: self.paths.len() as u32, length: path.length + 1 }
    }

    /// The last fact, and the path before it.
    #[inline]
    pub fn split_last(&self, path: Path) -> Option<(Prop, Path)> {
        path.number().map(|number| self.paths[number])
    }

    /// Lets later queries do without the path's last fact, on it and on every path that extends it.
    pub fn withdraw_last(&mut self, path: Path) {
        if let Some(number) = path.number() {
            self.paths[number].0 = Prop::TRUE;
        }
    }

    /// The facts of `path` that come after its prefix `base`, newest first.
    pub fn facts_since(&self, base: Path, path: Path) -> impl Iterator<Item = Prop> {
        let steps = std::iter::successors(self.split_last(path), |it| self.split_last(it.1));
        steps.take(path.length().saturating_sub(base.length())).map(|it| it.0)
    }

    /// The longest path that both extend.
    pub fn common_path(&self, mut a: Path, mut b: Path) -> Path {
        while a != b {
            let longer = if a.length >= b.length { &mut a } else { &mut b };
            *longer = self.paths[longer.last as usize - 1].1;
        }
        a
    }
}
