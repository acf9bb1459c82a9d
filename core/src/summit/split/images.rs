//! The key of the orbit of a split braid, put together from the orbits of its blocks.
//!
//! A *step* is a cycling, followed by τ if that turns the row of blocks back. So it leaves each block in its
//! place, and the orbit consists of the steps of the braid and their τ-images.

use super::MAX_PERIOD;
use super::layout::Layout;
use super::patterns::{Block, Patterns};

/// The steps of one block in one place, as a part of [`Images::changes`].
#[derive(Clone, Copy, Default)]
pub(super) struct Track {
    start: u32,
    /// It is 0 until the track has been made.
    period: u16,
    /// Which of the steps there is the block itself.
    phase: u16,
}

pub(super) struct Images {
    /// Whether orbits are closed under cycling as well as under τ.
    pub(super) cycles: bool,
    /// By pattern and then by first strand.
    tracks: Vec<Track>,
    /// By track, word of the key and step: the bits that the block and its τ-image change in the blank key.
    changes: Vec<[u64; 2]>,
    /// One word of each image of a braid, and the images that are least so far.
    words: Vec<[u64; 2]>,
    tied: Vec<u32>,
    /// For each of those images and each block, where its changes to the first word lie.
    cursors: Vec<u32>,
}

impl Images {
    pub(super) fn new(cycles: bool) -> Self {
        Self {
            cycles,
            tracks: Vec::new(),
            changes: Vec::new(),
            words: Vec::new(),
            tied: Vec::new(),
            cursors: Vec::new(),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.tracks[..]) + size_of_val(&self.changes[..])
    }

    /// The track of a block, unless making it would take more than `room` bytes in all.
    #[inline(always)]
    pub(super) fn track(
        &mut self,
        (layout, patterns): (&Layout, &Patterns),
        block: Block,
        room: usize,
    ) -> Option<Track> {
        match self.tracks.get(slot(layout, block)) {
            Some(track) if track.period > 0 => Some(*track),
            _ => self.make_track((layout, patterns), block, room),
        }
    }

    #[cold]
    fn make_track(
        &mut self,
        (layout, patterns): (&Layout, &Patterns),
        block: Block,
        room: usize,
    ) -> Option<Track> {
        let (mut orbit, turns) = (vec![block], usize::from(layout.cycling_turns()));
        let cycling = |last| self.cycles.then(|| patterns.cycling(last, layout));
        while let Some(next) = cycling(orbit[orbit.len() - 1]) {
            let [ours, theirs] = [block, next].map(|block| patterns.shifts(block.pattern));
            let is_back = match orbit.len() & turns {
                0 => next == block,
                _ => layout.are_mirrored(ours, theirs),
            };
            if is_back {
                break;
            }
            orbit.push(next);
        }
        let (start, period) = (self.changes.len(), orbit.len());
        let end = start + period * layout.blank.len();
        let slots =
            (orbit.iter()).fold(self.tracks.len(), |most, &b| most.max(slot(layout, b) + 1));
        if end * size_of::<[u64; 2]>() + slots * size_of::<Track>() > room {
            return None;
        }
        self.changes.resize(end, [0; 2]);
        self.tracks.resize(slots, Track::default());
        for (phase, &image) in orbit.iter().enumerate() {
            let placed = (image.first.into(), patterns.shifts(image.pattern));
            for side in 0..2 {
                layout.write(placed, side != phase & turns, |word, bits| {
                    self.changes[start + word * period + phase][side] ^= bits;
                });
            }
            if phase & turns == 0 {
                self.tracks[slot(layout, image)] = Track {
                    start: start as u32,
                    period: period as u16,
                    phase: phase as u16,
                };
            }
        }
        Some(self.tracks[slot(layout, block)])
    }

    /// Appends the key of the orbit of the braid whose blocks have these tracks, and returns the size of
    /// that orbit. Gives up on a very long one.
    pub(super) fn push_key(
        &mut self,
        blank: &[u64],
        tracks: &[Track],
        keys: &mut Vec<u64>,
    ) -> Option<u64> {
        // The first word is computed for all images, and each further one for those that are still least.
        let mut fixed = [blank[0]; 2];
        for track in tracks.iter().filter(|track| track.period == 1) {
            fixed = [0, 1].map(|side| fixed[side] ^ self.changes[track.start as usize][side]);
        }
        self.words.clear();
        self.words.push(fixed);
        for track in tracks.iter().filter(|track| track.period > 1) {
            let steps = self.words.len();
            while !(self.words.len() as u32).is_multiple_of(track.period.into()) {
                (self.words.len() <= MAX_PERIOD).then_some(())?;
                for step in 0..steps {
                    self.words.push(self.words[step]);
                }
            }
            let changes = &self.changes[track.start as usize..][..track.period.into()];
            let mut at = usize::from(track.phase);
            for words in &mut self.words {
                *words = [0, 1].map(|side| words[side] ^ changes[at][side]);
                at = if at + 1 == changes.len() { 0 } else { at + 1 };
            }
        }
        let (words, changes) = (self.words.as_flattened_mut(), self.changes.as_flattened());
        let least = words.iter().fold(u64::MAX, |least, &word| least.min(word));
        keys.push(least);
        self.tied.resize(self.tied.len().max(words.len()), 0);
        let mut count = 0;
        for (&word, image) in words.iter().zip(0..) {
            self.tied[count] = image;
            count += usize::from(word == least);
        }
        // Row b has the cursors of block b.
        let stride = count;
        self.cursors.clear();
        for track in tracks {
            let period = u32::from(track.period);
            // The images come in order, so this follows their remainders.
            let mut laps = 0;
            self.cursors.extend(self.tied[..count].iter().map(|&image| {
                let phase = u32::from(track.phase) + image / 2;
                while phase - laps >= period {
                    laps += period;
                }
                2 * (track.start + phase - laps) + image % 2
            }));
        }
        let mut number = 1;
        while count > 1 && number < blank.len() {
            let words = &mut words[..count];
            words.fill(blank[number]);
            for (b, track) in tracks.iter().enumerate() {
                let changes = &changes[2 * number * usize::from(track.period)..];
                for (word, &at) in words.iter_mut().zip(&self.cursors[b * stride..]) {
                    *word ^= changes[at as usize];
                }
            }
            let least = words.iter().fold(u64::MAX, |least, &word| least.min(word));
            keys.push(least);
            if words.iter().any(|&word| word != least) {
                for b in 0..tracks.len() {
                    let cursors = &mut self.cursors[b * stride..][..words.len()];
                    count = 0;
                    for (image, &word) in words.iter().enumerate() {
                        cursors[count] = cursors[image];
                        count += usize::from(word == least);
                    }
                }
            }
            number += 1;
        }
        let start = keys.len();
        keys.extend_from_slice(&blank[number..]);
        for (b, track) in tracks.iter().enumerate() {
            let step = 2 * usize::from(track.period);
            let mut at = self.cursors[b * stride] as usize + number * step;
            for word in &mut keys[start..] {
                *word ^= changes[at];
                at += step;
            }
        }
        // The least element has come up once for each symmetry that fixes it.
        Some((2 * self.words.len() / count) as u64)
    }
}

#[inline(always)]
fn slot(layout: &Layout, block: Block) -> usize {
    block.pattern as usize * layout.strands + usize::from(block.first)
}
