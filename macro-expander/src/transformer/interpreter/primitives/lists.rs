//! Pairs, lists, vectors and sequences.

use super::{Machine, Outcome, UNSUPPORTED, Value};

impl<'a> Machine<'a> {
    pub(super) fn list_primitive(
        &mut self,
        name: &'static str,
        arguments: &[Value<'a>],
    ) -> Outcome<Value<'a>> {
        if let ([list], Some(path)) = (arguments, access_path(name)) {
            return path.chars().rev().try_fold(*list, |value, step| {
                value.pair().map(|(first, rest)| if step == 'a' { first } else { rest })
            });
        }
        match (name, arguments) {
            ("cons", &[first, rest]) => Ok(self.cons(first, rest)),
            ("list", _) => self.list(arguments),
            ("list*", &[ref first @ .., last]) => self.chain(first, last),
            ("length", &[list]) => Ok(Value::count(self.elements(list)?.len())),
            ("last", &[list]) => self.elements(list)?.pop().ok_or(UNSUPPORTED),
            ("list-ref", &[list, index]) => Ok(self.split_at(list, index)?.1.pair()?.0),
            ("list-tail" | "drop", &[list, count]) => Ok(self.split_at(list, count)?.1),
            ("take", &[list, count]) => Ok(self.split_at(list, count)?.0),
            ("split-at", &[list, count]) => {
                let (front, back) = self.split_at(list, count)?;
                Ok(self.values(&[front, back]))
            }
            ("drop-right", &[list, count]) => {
                let elements = self.elements(list)?;
                let kept = elements.len().checked_sub(count.to_index()?).ok_or(UNSUPPORTED)?;
                self.list(&elements[..kept])
            }
            ("reverse", &[list]) => Ok(self
                .elements(list)?
                .into_iter()
                .fold(Value::Null, |rest, it| self.cons(it, rest))),
            ("append", []) => Ok(Value::Null),
            ("append", &[ref first @ .., last]) => first.iter().try_rfold(last, |rest, &list| {
                let elements = self.elements(list)?;
                self.chain(&elements, rest)
            }),
            ("append*", _) => {
                self.primitive("apply", &[&[Value::Library("append")], arguments].concat(), &[])
            }
            ("flatten", &[tree]) => {
                let (mut leaves, mut pending) = (Vec::new(), vec![tree]);
                while let Some(tree) = pending.pop() {
                    self.fuel.burn(1)?;
                    match tree {
                        Value::Pair(&(first, rest)) => pending.extend([rest, first]),
                        Value::Null => {}
                        leaf => leaves.push(leaf),
                    }
                }
                self.list(&leaves)
            }
            ("make-list", &[count, element]) => {
                self.fuel.burn(count.to_index()?)?;
                self.list(&vec![element; count.to_index()?])
            }
            ("build-list", &[count, procedure]) => {
                let indices = self.number_primitive("range", &[count])?;
                self.traverse("map", procedure, &[indices])
            }
            (
                "map" | "for-each" | "andmap" | "ormap" | "append-map" | "filter-map" | "count"
                | "filter" | "filter-not" | "findf" | "partition",
                &[procedure, ref lists @ ..],
            ) => self.traverse(name, procedure, lists),
            ("foldl" | "foldr", &[procedure, initial, ref lists @ ..]) => {
                let mut rows = self.rows(lists)?;
                if name == "foldr" {
                    rows.reverse();
                }
                rows.iter().try_fold(initial, |result, row| {
                    self.call(procedure, &[row, &[result][..]].concat())
                })
            }
            ("remove-duplicates", &[list, ref same @ ..]) => {
                let same = same.first().copied().unwrap_or(Value::Library("equal?"));
                let mut kept = Value::Null;
                for element in self.elements(list)? {
                    if !self.search("member", element, kept, same)?.is_true() {
                        kept = self.cons(element, kept);
                    }
                }
                self.list_primitive("reverse", &[kept])
            }
            ("sort", &[list, less]) => self.sort(list, less),
            ("memq" | "memv" | "assq" | "assv", &[key, list]) => {
                self.search(name, key, list, Value::Library("eqv?"))
            }
            ("member" | "assoc" | "remove" | "remove*", &[key, list]) => {
                self.list_primitive(name, &[key, list, Value::Library("equal?")])
            }
            ("member" | "assoc", &[key, list, same]) => self.search(name, key, list, same),
            ("remove", &[key, list, same]) => {
                let Value::Pair(&(_, rest)) = self.search("member", key, list, same)? else {
                    return Ok(list);
                };
                let elements = self.elements(list)?;
                self.chain(&elements[..elements.len() - rest.unchain().0.len() - 1], rest)
            }
            ("remove*", &[unwanted, list, same]) => {
                let (unwanted, mut kept) = (self.elements(unwanted)?, Vec::new());
                'elements: for element in self.elements(list)? {
                    for &key in &unwanted {
                        if self.call(same, &[key, element])?.is_true() {
                            continue 'elements;
                        }
                    }
                    kept.push(element);
                }
                self.list(&kept)
            }
            ("vector", _) => self.vector(arguments),
            ("list->vector", &[list]) => self.elements(list).and_then(|it| self.vector(&it)),
            ("vector->list", [Value::Vector(elements)]) => self.list(elements),
            ("vector-length", [Value::Vector(elements)]) => Ok(Value::count(elements.len())),
            ("vector-ref", [Value::Vector(elements), index]) => {
                elements.get(index.to_index()?).copied().ok_or(UNSUPPORTED)
            }
            ("in-naturals", []) => Ok(Value::Sequence(self.alloc(Value::integer(0)))),
            ("in-naturals", &[start]) => {
                start.to_index().map(|_| Value::Sequence(self.alloc(start)))
            }
            ("in-list", &[list]) => self.elements(list).map(|_| Value::Sequence(self.alloc(list))),
            ("in-range" | "in-vector" | "in-value" | "in-syntax" | "in-string", _) => {
                let lister = match name {
                    "in-range" => "range",
                    "in-vector" => "vector->list",
                    "in-value" => "list",
                    "in-string" => "string->list",
                    _ => "stx->list",
                };
                let list = self.primitive(lister, arguments, &[])?;
                self.list_primitive("in-list", &[list])
            }
            _ => self.text_primitive(name, arguments),
        }
    }

    fn split_at(&mut self, list: Value<'a>, count: Value<'a>) -> Outcome<(Value<'a>, Value<'a>)> {
        let (mut front, mut back) = (Vec::new(), list);
        for _ in 0..count.to_index()? {
            let (first, rest) = back.pair()?;
            front.push(first);
            back = rest;
        }
        Ok((self.list(&front)?, back))
    }

    /// The first elements of `lists`, then the second ones, and so on.
    fn rows(&mut self, lists: &[Value<'a>]) -> Outcome<Vec<Vec<Value<'a>>>> {
        let columns = lists.iter().map(|&list| self.elements(list)).collect::<Outcome<Vec<_>>>()?;
        let length = columns.first().ok_or(UNSUPPORTED)?.len();
        if columns.iter().any(|column| column.len() != length) {
            return Err(UNSUPPORTED);
        }
        Ok((0..length).map(|index| columns.iter().map(|column| column[index]).collect()).collect())
    }

    pub(super) fn traverse(
        &mut self,
        name: &str,
        procedure: Value<'a>,
        lists: &[Value<'a>],
    ) -> Outcome<Value<'a>> {
        let (mut kept, mut rejected) = (Vec::new(), Vec::new());
        for row in self.rows(lists)? {
            let result = self.call(procedure, &row)?;
            match (name, result.is_true()) {
                ("andmap", false) | ("ormap", true) => return Ok(result),
                ("findf", true) => return Ok(row[0]),
                ("filter" | "partition", true) | ("filter-not", false) => kept.push(row[0]),
                ("map" | "append-map", _) | ("andmap" | "filter-map" | "count", true) => {
                    kept.push(result);
                }
                _ => rejected.push(row[0]),
            }
        }
        match name {
            "for-each" => Ok(Value::Void),
            "andmap" => Ok(kept.pop().unwrap_or(Value::Boolean(true))),
            "ormap" | "findf" => Ok(Value::Boolean(false)),
            "count" => Ok(Value::count(kept.len())),
            "append-map" => self.list_primitive("append", &kept),
            "partition" => {
                let both = [self.list(&kept)?, self.list(&rejected)?];
                Ok(self.values(&both))
            }
            _ => self.list(&kept),
        }
    }

    /// The `member` and `assoc` families.
    pub(super) fn search(
        &mut self,
        name: &str,
        key: Value<'a>,
        mut list: Value<'a>,
        same: Value<'a>,
    ) -> Outcome<Value<'a>> {
        while !matches!(list, Value::Null) {
            let (element, rest) = list.pair()?;
            let (candidate, found) = if name.starts_with("ass") {
                (element.pair()?.0, element)
            } else {
                (element, list)
            };
            if self.call(same, &[key, candidate])?.is_true() {
                return Ok(found);
            }
            list = rest;
        }
        Ok(Value::Boolean(false))
    }

    /// By insertion, which is stable and lets a comparison fail.
    fn sort(&mut self, list: Value<'a>, less: Value<'a>) -> Outcome<Value<'a>> {
        let mut sorted = Vec::new();
        for element in self.elements(list)? {
            let mut place = sorted.len();
            while place > 0 && self.call(less, &[element, sorted[place - 1]])?.is_true() {
                place -= 1;
            }
            sorted.insert(place, element);
        }
        self.list(&sorted)
    }
}

/// The letters between the `c` and `r` of `cadr` and its kin.
fn access_path(name: &str) -> Option<&str> {
    match name {
        "first" => Some("a"),
        "rest" => Some("d"),
        "second" => Some("ad"),
        "third" => Some("add"),
        "fourth" => Some("addd"),
        _ => name
            .strip_prefix('c')?
            .strip_suffix('r')
            .filter(|it| it.chars().all(|c| "ad".contains(c))),
    }
}
