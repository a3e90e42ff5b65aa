//! A map from arena indices that empties in constant time, so no query pays for the whole arena.

#[derive(Default)]
pub(crate) struct StampedMap {
    /// An entry is present when its stamp is one above `generation`; fresh slots have stamp 0.
    slots: Vec<(u32, u32)>,
    generation: u32,
}

impl StampedMap {
    pub fn clear(&mut self) {
        self.generation += 1;
        if self.generation == u32::MAX {
            *self = Self::default();
        }
    }

    #[inline]
    pub fn get(&self, key: usize) -> Option<usize> {
        let &(stamp, value) = self.slots.get(key)?;
        (stamp == self.generation + 1).then_some(value as usize)
    }

    #[inline]
    pub fn insert(&mut self, key: usize, value: usize) {
        if key >= self.slots.len() {
            self.slots.resize(key + 64, (0, 0));
        }
        self.slots[key] = (self.generation + 1, value as u32);
    }

    /// Adds the key, and says whether it was absent.
    #[inline]
    pub fn visit(&mut self, key: usize) -> bool {
        let absent = self.get(key).is_none();
        if absent {
            self.insert(key, 0);
        }
        absent
    }
}
