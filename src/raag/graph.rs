//! Which generators fail to commute.

use std::sync::OnceLock;

use smallvec::{SmallVec, smallvec};

/// A list with about one entry for each generator. The words of a corpus mostly have so few that asking
/// the allocator would be the greater part of the work.
pub(super) type PerGenerator<T> = SmallVec<[T; 10]>;

/// The generator of a letter.
#[inline]
pub(super) fn generator(letter: i32) -> usize {
    letter.unsigned_abs() as usize
}

/// The positions of the ones in a block of a bit set that starts at bit `64 * index`.
pub(super) fn ones(index: usize, mut block: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        (block != 0).then(|| {
            let bit = block.trailing_zeros() as usize;
            block &= block - 1;
            64 * index + bit
        })
    })
}

/// The graph on the generators 1 to n in which two of them are *neighbours* when they do **not**
/// commute.
///
/// Vertex 0 is nobody's neighbour, so that the letter 0 can stand for a gap in a word.
#[derive(Debug)]
pub(super) struct PlainGraph {
    blocks_per_row: usize,
    matrix: Vec<u64>,
    degrees: Vec<u32>,
    /// Built on first use: short words and dense graphs seldom need them.
    neighbours: OnceLock<Vec<Vec<u16>>>,
}

impl PlainGraph {
    /// The graph on fewer than 2^16 generators; `commute(a, b)` is asked once for each a < b.
    pub fn new(generators: usize, commute: impl Fn(usize, usize) -> bool) -> Self {
        assert!(generators <= usize::from(u16::MAX));
        let blocks_per_row = generators / 64 + 1;
        let mut matrix = vec![0; blocks_per_row * (generators + 1)];
        let mut degrees = vec![0; generators + 1];
        for a in 1..=generators {
            for b in (a + 1..=generators).filter(|&b| !commute(a, b)) {
                for (from, to) in [(a, b), (b, a)] {
                    matrix[from * blocks_per_row + to / 64] |= 1 << (to % 64);
                    degrees[from] += 1;
                }
            }
        }
        Self {
            blocks_per_row,
            matrix,
            degrees,
            neighbours: OnceLock::new(),
        }
    }

    /// The length of a table indexed by generator, counting the unused entry 0.
    pub fn table_len(&self) -> usize {
        self.degrees.len()
    }

    /// An empty bit set of generators.
    pub fn empty_set(&self) -> SmallVec<[u64; 2]> {
        smallvec![0; self.blocks_per_row]
    }

    /// The neighbours of `a`, as a bit set.
    #[inline]
    pub fn row(&self, a: usize) -> &[u64] {
        &self.matrix[a * self.blocks_per_row..][..self.blocks_per_row]
    }

    /// How many generators do not commute with `a`.
    #[inline]
    pub fn degree(&self, a: usize) -> usize {
        self.degrees[a] as usize
    }

    /// The neighbours of every generator, in increasing order.
    pub fn neighbours(&self) -> &[Vec<u16>] {
        self.neighbours.get_or_init(|| {
            (0..self.table_len())
                .map(|a| {
                    let blocks = self.row(a).iter().enumerate();
                    let row = blocks.flat_map(|(index, &block)| ones(index, block));
                    row.map(|b| b as u16).collect()
                })
                .collect()
        })
    }

    /// Whether the generators `a` and `b` commute.
    pub fn commute(&self, a: usize, b: usize) -> bool {
        !contains(self.row(a), b)
    }
}

/// Whether a bit set holds the generator `a`.
#[inline]
pub(super) fn contains(set: &[u64], a: usize) -> bool {
    set[a / 64] >> (a % 64) & 1 != 0
}

/// Adds the generator `a` to a bit set.
#[inline]
pub(super) fn insert(set: &mut [u64], a: usize) {
    set[a / 64] |= 1 << (a % 64);
}
