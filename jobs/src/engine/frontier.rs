//! The vertices of one round, and handing them out to threads.

use std::ops::Range;
use std::sync::Arc;

use crate::Error;
use crate::entry::{END, HASH, count_below};
use crate::visited::Visited;

/// The most vertices in one call of the graph, so that their targets stay in the cache.
const MAX_TASK: usize = 128;

/// The entries of a level in an interval of hashes.
#[derive(Default)]
pub(super) struct Frontier {
    /// Chunks, each with the range of its entries that lie in the interval.
    pieces: Vec<(Arc<[u64]>, Range<usize>)>,
}

impl Frontier {
    /// Loads about `quota` vertices with hashes from `start` on, and returns the hash at which
    /// they end: `limit` at most.
    pub(super) fn load(
        &mut self,
        visited: &Visited,
        level: u64,
        Range { start, end: limit }: Range<u64>,
        mut quota: usize,
    ) -> Result<u64, Error> {
        let width = visited.shape().width;
        self.pieces.clear();
        let mut end = limit;
        for chunk in visited.level(level, start) {
            let entries = chunk.load()?;
            let first = if self.pieces.is_empty() {
                count_below(&entries, width, start)
            } else {
                0
            };
            let range = first..entries.len() / width;
            if quota > 0 && range.len() >= quota {
                end = end.min(entries[(first + quota - 1) * width + HASH] + 1);
            }
            quota = quota.saturating_sub(range.len());
            self.pieces.push((entries, range));
            if chunk.last >= end {
                break;
            }
        }
        Ok(end)
    }

    /// Leaves out the vertices with hashes from `end` on.
    pub(super) fn truncate(&mut self, end: u64, width: usize) {
        if end != END {
            for (entries, range) in &mut self.pieces {
                range.end = count_below(entries, width, end).max(range.start);
            }
        }
    }

    pub(super) fn len(&self) -> usize {
        self.pieces.iter().map(|(_, range)| range.len()).sum()
    }

    /// Cuts the vertices into tasks, which get smaller so that `threads` finish together.
    pub(super) fn tasks(
        &self,
        width: usize,
        threads: usize,
    ) -> impl Iterator<Item = &[u64]> + Send {
        let mut pieces = self
            .pieces
            .iter()
            .map(move |(e, r)| &e[r.start * width..r.end * width]);
        let (mut left, mut piece): (usize, &[u64]) = (self.len(), &[]);
        let share = if threads > 1 { 4 * threads } else { 1 };
        std::iter::from_fn(move || {
            while piece.is_empty() {
                piece = pieces.next()?;
            }
            let count = (left / share).clamp(1, MAX_TASK).min(piece.len() / width);
            left -= count;
            piece.split_off(..count * width)
        })
    }
}
