//! Where the blocks of a split braid lie in its key.
//!
//! Let y·Δᵐ = x₁…xᵣ. Each of the first m factors turns the row of blocks round, and the others keep it. Seen
//! through the mirrors that undo this, a factor permutes the strands of each block among themselves. It
//! leaves a *free* strand, which is a block of its own, where it is.

use crate::structure::classical::{bits, pack_ends, packed_words, position};

/// Two or more neighbouring strands that cannot be split further.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub(super) first: usize,
    pub(super) strands: usize,
}

/// What the keys of one set have in common.
pub(super) struct Layout {
    pub(super) strands: usize,
    pub(super) length: usize,
    /// The number m above.
    turns: usize,
    bits: usize,
    width: usize,
    /// The key that free strands alone would have.
    pub(super) blank: Vec<u64>,
}

/// The blocks of one braid.
#[derive(Default)]
pub(super) struct Reading {
    pub(super) spans: Vec<Span>,
    /// By strand and then by factor: how far that factor moves it, seen through the mirrors.
    shifts: Vec<i16>,
    /// The furthest place that any factor moves each strand to, if any moves it.
    reach: Vec<u16>,
}

impl Reading {
    /// What a block does, wherever it lies.
    pub(super) fn pattern(&self, span: Span, layout: &Layout) -> &[i16] {
        &self.shifts[span.first * layout.length..][..span.strands * layout.length]
    }
}

impl Layout {
    /// That of the element with these factors, and its blocks, if it is split up to a central power of Δ.
    pub(super) fn of(strands: usize, inf: i64, words: &[u64]) -> Option<(Self, Vec<Span>)> {
        let (bits, width) = (bits(strands), packed_words(strands));
        // The outer strands lie in different blocks, so they cross once in each turn.
        let (mut outer, mut turns) = ([0, strands - 1], 0);
        for factor in words.chunks(width) {
            let ends = outer.map(|strand| position(factor, bits, strand));
            turns += usize::from((outer[0] < outer[1]) != (ends[0] < ends[1]));
            outer = ends;
        }
        let mut layout = Self {
            strands,
            length: words.len() / width,
            turns,
            bits,
            width,
            blank: vec![0; words.len()],
        };
        let mut table: Vec<u16> = (0..strands as u16).rev().collect();
        for (number, factor) in layout.blank.chunks_mut(width).enumerate() {
            if number == turns {
                table.reverse();
            }
            pack_ends(&table, factor);
        }
        let mut reading = Reading::default();
        let is_split = inf & 1 == turns as i64 & 1 && layout.read(words, &mut reading);
        is_split.then_some((layout, reading.spans))
    }

    /// Whether cycling turns the row of blocks round.
    pub(super) fn cycling_turns(&self) -> bool {
        self.turns > 0
    }

    /// Where a block starts once the row has been turned round.
    pub(super) fn opposite(&self, span: Span) -> usize {
        self.strands - span.first - span.strands
    }

    /// Whether one pattern is the τ-image of another.
    pub(super) fn are_mirrored(&self, a: &[i16], b: &[i16]) -> bool {
        let image = b.chunks(self.length).rev().flatten().map(|shift| -shift);
        image.eq(a.iter().copied())
    }

    /// A place in the mirror that stands before a factor, or after the last.
    #[inline(always)]
    fn mirrored(&self, factor: usize, place: usize) -> usize {
        match factor.min(self.turns) % 2 {
            0 => place,
            _ => self.strands - 1 - place,
        }
    }

    /// Finds the blocks of a braid, and tells whether it is split.
    pub(super) fn read(&self, key: &[u64], reading: &mut Reading) -> bool {
        let Reading {
            spans,
            shifts,
            reach,
        } = reading;
        shifts.clear();
        shifts.resize(self.strands * self.length, 0);
        reach.clear();
        reach.resize(self.strands, 0);
        // This divides exactly, up to far more bits than a factor has.
        let reciprocal = (1_u64 << 32).div_ceil(self.bits as u64);
        let factors = key.chunks(self.width).zip(self.blank.chunks(self.width));
        for (factor, (code, blank)) in factors.enumerate() {
            for (word, (ours, theirs)) in code.iter().zip(blank).enumerate() {
                let mut different = ours ^ theirs;
                while different != 0 {
                    let bit = 64 * word + different.trailing_zeros() as usize;
                    let strand = ((bit as u64 * reciprocal) >> 32) as usize;
                    let past = (strand + 1) * self.bits - 64 * word;
                    different &= u64::MAX.unbounded_shl(past as u32);
                    let from = self.mirrored(factor, strand);
                    let to = self.mirrored(factor + 1, position(code, self.bits, strand));
                    shifts[from * self.length + factor] = to as i16 - from as i16;
                    reach[from] = reach[from].max(to as u16);
                }
            }
        }
        spans.clear();
        let mut first = 0;
        while let Some(free) = reach[first..].iter().position(|&place| place > 0) {
            first += free;
            let (mut last, mut strand) = (first, first);
            while strand <= last {
                last = last.max(reach[strand].into());
                strand += 1;
            }
            let strands = strand - first;
            spans.push(Span { first, strands });
            first = strand;
        }
        spans.iter().all(|span| span.strands < self.strands)
    }

    /// Calls `toggle` with the words, and the bits in them, by which a block changes the blank key. If
    /// `twisted`, it is the τ-image of that block and its place.
    pub(super) fn write(
        &self,
        (first, pattern): (usize, &[i16]),
        twisted: bool,
        mut toggle: impl FnMut(usize, u64),
    ) {
        let place = |factor, strand| match twisted {
            false => self.mirrored(factor, strand),
            true => self.mirrored(factor, self.strands - 1 - strand),
        };
        for (from, shifts) in (first..).zip(pattern.chunks(self.length)) {
            for (factor, &shift) in shifts.iter().enumerate() {
                let to = from.wrapping_add_signed(shift.into());
                let change = (place(factor + 1, from) ^ place(factor + 1, to)) as u128;
                let bit = 64 * self.width * factor + self.bits * place(factor, from);
                let change = change << (bit % 64);
                toggle(bit / 64, change as u64);
                if change >> 64 != 0 {
                    toggle(bit / 64 + 1, (change >> 64) as u64);
                }
            }
        }
    }
}
