//! The vertices of one round, and handing them out to threads.

use std::ops::Range;
use std::sync::Arc;

use crate::Error;
use crate::entry::count_below;
use crate::visited::{Visited, chunk_words};

/// The most vertices in one call of the graph, so that their targets stay in the cache.
const MAX_TASK: usize = 256;

/// The entries of a level in an interval of hashes.
#[derive(Default)]
pub(super) struct Frontier {
    /// Chunks, each with the range of its entries that lie in the interval.
    pieces: Vec<(Arc<[u64]>, Range<usize>)>,
}

impl Frontier {
    /// Loads the vertices of a level with these hashes.
    pub(super) fn load(
        &mut self,
        visited: &Visited,
        level: u64,
        hashes: Range<u64>,
    ) -> Result<(), Error> {
        let width = visited.shape().width;
        self.pieces.clear();
        for chunk in visited.level(level, hashes.start) {
            let entries = chunk.load()?;
            let [start, end] =
                [hashes.start, hashes.end].map(|hash| count_below(&entries, width, hash));
            self.pieces.push((entries, start..end));
            if chunk.last >= hashes.end {
                break;
            }
        }
        Ok(())
    }

    pub(super) fn len(&self) -> usize {
        self.pieces.iter().map(|(_, range)| range.len()).sum()
    }

    /// Cuts the vertices into tasks, which get smaller so that `threads` finish together. A task takes
    /// pieces of several chunks if they are short, since a graph may be faster on many vertices at once.
    pub(super) fn tasks(
        &self,
        width: usize,
        threads: usize,
    ) -> impl Iterator<Item = Vec<&[u64]>> + Send {
        let mut pieces = self
            .pieces
            .iter()
            .map(move |(e, r)| &e[r.start * width..r.end * width]);
        let (mut left, mut piece): (usize, &[u64]) = (self.len(), &[]);
        let share = if threads > 1 { 4 * threads } else { 1 };
        let most = MAX_TASK.min(chunk_words(width) / width);
        std::iter::from_fn(move || {
            let count = (left / share).clamp(1, most).min(left);
            left -= count;
            let (mut task, mut words) = (Vec::new(), count * width);
            while words > 0 {
                if piece.is_empty() {
                    piece = pieces.next()?;
                    continue;
                }
                let taken = piece.split_off(..words.min(piece.len()))?;
                words -= taken.len();
                task.push(taken);
            }
            (count > 0).then_some(task)
        })
    }
}
