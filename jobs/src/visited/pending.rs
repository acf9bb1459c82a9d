//! The candidates for the next level, without repetitions.

use std::hint::black_box;

use crate::entry::{HASH, KEY, LINK, order, same_vertex};

/// A table of this size soon sits in the cache of one core.
const CACHED_BYTES: usize = 1 << 19;

/// A hash table of entries in which the least link of each vertex wins.
///
/// Slots follow the order of the hashes and probing never wraps around, so reading the table from
/// left to right gives the entries almost sorted. For the same reason, entries that come sorted would
/// crowd the start of a table that is still growing, in quadratic time: see [`Self::reserve`].
#[derive(Default)]
pub(super) struct Pending {
    entries: Vec<u64>,
    count: usize,
    /// One more than the number of an entry, or 0. The last slot is always 0.
    slots: Vec<u32>,
    /// There are `2^bits` home slots.
    bits: u32,
}

/// The first slot to try, given that the top `skip` bits of the hash are the same for all.
#[inline(always)]
fn home(hash: u64, skip: u32, bits: u32) -> usize {
    ((hash << skip) >> (64 - bits)) as usize
}

impl Pending {
    pub(super) fn entries(&self) -> &[u64] {
        &self.entries
    }

    pub(super) fn len(&self) -> usize {
        self.count
    }

    /// The memory in use. Capacity that was never written to is not resident.
    pub(super) fn bytes(&self) -> usize {
        8 * self.entries.len() + 4 * self.slots.len()
    }

    /// Makes room for `more` further entries, which may then come in any order.
    pub(super) fn reserve(&mut self, more: usize, width: usize, skip: u32) {
        while 3 * (self.count + more) >= self.slots.len() {
            self.grow(width, skip);
        }
    }

    pub(super) fn absorb(&mut self, candidates: &[u64], width: usize, skip: u32) {
        with_width!(width, |width| {
            for batch in candidates.chunks(64 * width) {
                if self.bytes() > CACHED_BYTES {
                    self.warm(batch, width, skip);
                }
                for candidate in batch.chunks_exact(width) {
                    self.insert(candidate, width, skip);
                }
            }
        });
    }

    /// Brings what some candidates will look at first into the cache. Unlike an insertion, these loops have
    /// no branch that waits for memory, so their misses overlap.
    #[inline(always)]
    fn warm(&self, candidates: &[u64], width: usize, skip: u32) {
        let homes = candidates
            .chunks_exact(width)
            .map(|c| home(c[HASH], skip, self.bits));
        let numbers = homes.map(|home| self.slots[home].saturating_sub(1) as usize);
        black_box(numbers.clone().fold(0, |all, number| all ^ number));
        black_box(numbers.fold(0, |all, n| {
            all ^ self.entries.get(n * width + HASH).unwrap_or(&0)
        }));
    }

    #[inline(always)]
    fn insert(&mut self, candidate: &[u64], width: usize, skip: u32) {
        if 3 * self.count >= self.slots.len() {
            self.grow(width, skip);
        }
        let mut slot = home(candidate[HASH], skip, self.bits);
        while let Some(number) = self.slots[slot].checked_sub(1) {
            let entry = &mut self.entries[number as usize * width..][..width];
            if same_vertex(entry, candidate) {
                entry[LINK] = entry[LINK].min(candidate[LINK]);
                return;
            }
            slot += 1;
        }
        self.entries.extend_from_slice(candidate);
        self.count += 1;
        self.occupy(slot, self.count);
    }

    #[inline(always)]
    fn occupy(&mut self, slot: usize, number: usize) {
        self.slots[slot] = number as u32;
        if slot + 1 == self.slots.len() {
            self.slots.push(0);
        }
    }

    #[cold]
    fn grow(&mut self, width: usize, skip: u32) {
        if self.slots.is_empty() {
            self.entries.reserve(8 * width.min(KEY + 8));
        }
        self.reset_slots((self.bits + 1).max(5));
        for number in 0..self.count {
            let mut slot = home(self.entries[number * width + HASH], skip, self.bits);
            while self.slots[slot] != 0 {
                slot += 1;
            }
            self.occupy(slot, number + 1);
        }
    }

    fn reset_slots(&mut self, bits: u32) {
        self.bits = bits;
        self.slots.clear();
        self.slots.resize((1 << bits) + 16, 0);
    }

    /// Empties the table into `sorted`, which it overwrites.
    pub(super) fn drain(&mut self, sorted: &mut Vec<u64>, width: usize) {
        sorted.clear();
        if self.count == 0 {
            return;
        }
        let mut used = 0;
        for slot in 0..self.slots.len() {
            let number = self.slots[slot];
            self.slots[used] = number;
            used += usize::from(number != 0);
        }
        sorted.resize(self.entries.len(), 0);
        with_width!(width, |width| {
            for (mut place, &number) in self.slots[..used].iter().enumerate() {
                let entry = &self.entries[(number as usize - 1) * width..][..width];
                while place > 0 {
                    let before = &sorted[(place - 1) * width..][..width];
                    if before[HASH] < entry[HASH] || order(before, entry).is_lt() {
                        break;
                    }
                    sorted.copy_within((place - 1) * width..place * width, place * width);
                    place -= 1;
                }
                sorted[place * width..][..width].copy_from_slice(entry);
            }
        });
        // The next level is probably about as wide as this one; give back what it will not need.
        let shrink = self.bits > 5 && 16 * self.count < self.slots.len();
        self.reset_slots(self.bits - u32::from(shrink));
        self.entries.clear();
        if shrink {
            self.entries.shrink_to(self.slots.len() / 3 * width);
            self.slots.shrink_to_fit();
        }
        self.count = 0;
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn sorted_entries_stay_near_home_in_a_reserved_table() {
        let mut entries: Vec<_> = (0..5000)
            .map(|key| [crate::entry::hash(&[key]), 0, key])
            .collect();
        entries.sort_unstable();
        let longest_cluster = |reserved: usize| {
            let mut pending = super::Pending::default();
            pending.reserve(reserved, 3, 0);
            pending.absorb(entries[..600].as_flattened(), 3, 0);
            pending
                .slots
                .split(|&slot| slot == 0)
                .map(<[u32]>::len)
                .max()
        };
        assert!(longest_cluster(0) > Some(500));
        assert!(longest_cluster(entries.len()) < Some(50));
    }
}
