//! Merging sorted sequences of chunks.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;
use std::sync::Arc;

use super::chunk::Chunk;
use crate::Error;
use crate::entry::{HASH, LINK, order, same_vertex};

/// The union of sorted sequences, in which the least link of each vertex wins. It holds one chunk
/// of each sequence in memory.
pub(super) struct Merge {
    heads: BinaryHeap<Reverse<Head>>,
    width: usize,
}

/// What is left of one sequence.
struct Head {
    /// That of the current entry.
    hash: u64,
    entries: Arc<[u64]>,
    at: usize,
    width: usize,
    later: std::vec::IntoIter<Chunk>,
}

impl Head {
    fn entry(&self) -> &[u64] {
        &self.entries[self.at..][..self.width]
    }
}

impl Ord for Head {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.hash
            .cmp(&other.hash)
            .then_with(|| order(self.entry(), other.entry()))
    }
}

impl PartialOrd for Head {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Head {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Head {}

impl Merge {
    pub(super) fn new(sequences: Vec<Vec<Chunk>>, width: usize) -> Result<Self, Error> {
        let mut heads = BinaryHeap::with_capacity(sequences.len());
        for mut later in sequences.into_iter().map(Vec::into_iter) {
            if let Some(first) = later.next() {
                let entries = first.load()?;
                heads.push(Reverse(Head {
                    hash: entries[HASH],
                    entries,
                    at: 0,
                    width,
                    later,
                }));
            }
        }
        Ok(Merge { heads, width })
    }

    pub(super) fn is_empty(&self) -> bool {
        self.heads.is_empty()
    }

    /// Overwrites `batch` with the next entries, about `words` of them, and never stops between
    /// two of equal hash.
    pub(super) fn fill(&mut self, batch: &mut Vec<u64>, words: usize) -> Result<(), Error> {
        batch.clear();
        with_width!(self.width, |width| {
            while let Some(mut top) = self.heads.peek_mut() {
                let head = &mut top.0;
                let entry = &head.entries[head.at..][..width];
                let full = batch.len() >= words;
                match batch
                    .len()
                    .checked_sub(width)
                    .map(|at| &mut batch[at..][..width])
                {
                    Some(last) if same_vertex(last, entry) => {
                        last[LINK] = last[LINK].min(entry[LINK]);
                    }
                    Some(last) if full && last[HASH] != entry[HASH] => break,
                    _ => batch.extend_from_slice(entry),
                }
                head.at += width;
                if head.at == head.entries.len() {
                    let Some(next) = head.later.next() else {
                        PeekMut::pop(top);
                        continue;
                    };
                    (head.entries, head.at) = (next.load()?, 0);
                }
                head.hash = head.entries[head.at + HASH];
            }
        });
        Ok(())
    }
}
