//! The blocks that have been met, each with its cycling.

use foldhash::HashMap;

use super::layout::{Layout, Reading, Span};
use super::{MAX_PERIOD, Miss, Teacher};

/// Stands for a free strand, and for a cycling that is not known yet.
pub(super) const NONE: u32 = u32::MAX;

/// A numbered pattern in its place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Block {
    pub(super) first: u16,
    pub(super) strands: u16,
    pub(super) pattern: u32,
}

impl Block {
    fn new(span: Span, pattern: u32) -> Self {
        Self {
            first: span.first as u16,
            strands: span.strands as u16,
            pattern,
        }
    }

    pub(super) fn span(self) -> Span {
        Span {
            first: self.first.into(),
            strands: self.strands.into(),
        }
    }

    /// The strand after its last.
    pub(super) fn end(self) -> u16 {
        self.first + self.strands
    }
}

#[derive(Default)]
pub(super) struct Patterns {
    numbers: HashMap<Box<[i16]>, u32>,
    /// For each number, its pattern and the number of its cycling.
    entries: Vec<(Box<[i16]>, u32)>,
    reading: Reading,
    pub(super) bytes: usize,
}

impl Patterns {
    pub(super) fn shifts(&self, pattern: u32) -> &[i16] {
        &self.entries[pattern as usize].0
    }

    /// What cycling the whole braid makes of a block.
    pub(super) fn cycling(&self, block: Block, layout: &Layout) -> Block {
        let mut span = block.span();
        if layout.cycling_turns() {
            span.first = layout.opposite(span);
        }
        Block::new(span, self.entries[block.pattern as usize].1)
    }

    /// Reads the blocks of a braid, if it is split and all are known.
    pub(super) fn recognise(
        &mut self,
        layout: &Layout,
        key: &[u64],
        blocks: &mut Vec<Block>,
    ) -> Result<(), Miss> {
        blocks.clear();
        if !layout.read(key, &mut self.reading) {
            return Err(Miss::Whole);
        }
        for &span in &self.reading.spans {
            let known = self.numbers.get(self.reading.pattern(span, layout));
            blocks.push(Block::new(span, *known.ok_or(Miss::Unknown)?));
        }
        Ok(())
    }

    /// The blocks of a braid, of which the new ones are given numbers.
    fn number(&mut self, layout: &Layout, words: &[u64]) -> Vec<Block> {
        layout.read(words, &mut self.reading);
        let block = |&span: &Span| {
            let pattern = self.reading.pattern(span, layout);
            let known = self.numbers.get(pattern).copied();
            let number = known.unwrap_or(self.entries.len() as u32);
            if known.is_none() {
                self.numbers.insert(pattern.into(), number);
                self.entries.push((pattern.into(), NONE));
                self.bytes += 2 * size_of_val(pattern) + 128;
            }
            Block::new(span, number)
        };
        self.reading.spans.iter().map(block).collect()
    }

    /// The blocks of an element of the set. With a `teacher`, it is cycled until the cyclings of all
    /// are known. If that takes too long or more than `room` bytes, the patterns are left unfit for use.
    pub(super) fn learn(
        &mut self,
        (layout, room): (&Layout, usize),
        words: &[u64],
        teacher: Option<&dyn Teacher>,
    ) -> Option<Vec<Block>> {
        (self.bytes <= room).then_some(())?;
        let blocks = self.number(layout, words);
        let is_open =
            |entries: &[(_, u32)], block: &Block| entries[block.pattern as usize].1 == NONE;
        let Some(teacher) = teacher.filter(|_| blocks.iter().any(|b| is_open(&self.entries, b)))
        else {
            return Some(blocks);
        };
        let (mut words, mut current) = (words.to_vec(), blocks.clone());
        for _ in 0..MAX_PERIOD {
            (self.bytes <= room).then_some(())?;
            words = teacher.cycling(words);
            let next = self.number(layout, &words);
            assert!(next.len() == current.len(), "a circuit keeps its blocks");
            if layout.cycling_turns() {
                current.reverse();
            }
            for (before, after) in current.iter().zip(&next) {
                self.entries[before.pattern as usize].1 = after.pattern;
            }
            if !next.iter().any(|block| is_open(&self.entries, block)) {
                return Some(blocks);
            }
            current = next;
        }
        None
    }
}
