//! The vertices in one range of hashes. One thread at a time works on a partition, without locks.

mod restore;
mod spill;

use std::cmp::Reverse;

use super::chunk::{Chunk, chunk_words};
use super::index::Index;
use super::packing::UsedBits;
use super::pending::Pending;
use super::run::{Query, Run};
use super::{Buffers, Disk, Sealed, Shape};
use crate::Error;
use crate::entry::{HASH, KEY, same_key, side};

/// Of its budget, a partition gives a third to candidates and up to two fifths to the summaries of
/// its runs. The newest vertices and their index have what the summaries leave.
#[derive(Default)]
pub(super) struct Partition {
    /// All vertices, by level and then by hash, but for so many that are only in `runs`.
    chunks: Vec<Chunk>,
    pub(super) forgotten: u64,
    /// This many chunks are on disk and in `runs`; the rest are in memory and in `index`.
    spilled: usize,
    resident_words: usize,
    index: Index,
    runs: Vec<Run>,
    /// Those of all vertices and candidates that have gone to disk, or are about to.
    used_bits: UsedBits,
    pending: Pending,
    /// Sorted sequences of further candidates.
    overflow: Vec<Vec<Chunk>>,
    /// The number of those sequences that a checkpoint has.
    saved: usize,
    /// Absent while the set is small.
    pub(super) disk: Option<Disk>,
}

impl Partition {
    pub(super) fn chunks(&self) -> &[Chunk] {
        &self.chunks
    }

    /// The chunks of a level from the first that has a hash of at least `from`.
    pub(super) fn level(&self, level: u64, from: u64) -> &[Chunk] {
        let later = &self.chunks[self
            .chunks
            .partition_point(|c| (c.level, c.last) < (level, from))..];
        &later[..later.partition_point(|chunk| chunk.level == level)]
    }

    pub(super) fn candidates(&self) -> &[u64] {
        self.pending.entries()
    }

    fn summary_bytes(&self) -> usize {
        self.runs.iter().map(Run::bytes).sum()
    }

    pub(super) fn bytes(&self) -> usize {
        8 * self.resident_words + self.index.bytes() + self.pending.bytes() + self.summary_bytes()
    }

    /// Drops everything that only serves to add vertices.
    pub(super) fn retire(&mut self) {
        *self = Partition {
            chunks: std::mem::take(&mut self.chunks),
            forgotten: self.forgotten,
            ..Partition::default()
        };
    }

    pub(super) fn absorb(
        &mut self,
        candidates: &[u64],
        shape: Shape,
        buffers: &mut Buffers,
    ) -> Result<(), Error> {
        self.pending.absorb(candidates, shape.width, shape.bits);
        if self.pending.bytes() > shape.budget / 3 || self.pending.len() > 1 << 28 {
            self.spill_candidates(shape, buffers)?;
        }
        Ok(())
    }

    fn spill_candidates(&mut self, shape: Shape, buffers: &mut Buffers) -> Result<(), Error> {
        if let Some(disk) = self.disk.as_ref().filter(|_| self.pending.len() > 0) {
            self.pending.drain(&mut buffers.batch, shape.width);
            self.used_bits.include(&buffers.batch, shape.width);
            self.overflow.push(Chunk::write_all(
                0,
                &buffers.batch,
                shape.width,
                &disk.candidates,
            )?);
        }
        Ok(())
    }

    /// The bytes of the candidates that have come since the last checkpoint.
    pub(super) fn unsaved_bytes(&self) -> usize {
        let spilled: usize = self.overflow[self.saved..]
            .iter()
            .flatten()
            .map(Chunk::words)
            .sum();
        8 * (spilled + self.pending.entries().len())
    }

    /// The candidates that have come since the last call. Needs a disk.
    pub(super) fn save_candidates(
        &mut self,
        shape: Shape,
        buffers: &mut Buffers,
    ) -> Result<impl Iterator<Item = &Chunk>, Error> {
        self.spill_candidates(shape, buffers)?;
        let saved = std::mem::replace(&mut self.saved, self.overflow.len());
        Ok(self.overflow[saved..].iter().flatten())
    }

    /// Turns the candidates that are new, with those of the last round, into the vertices of `level`.
    pub(super) fn seal<'a>(
        &mut self,
        level: u64,
        last_round: impl Iterator<Item = &'a [u64]>,
        shape: Shape,
        buffers: &mut Buffers,
    ) -> Result<(), Error> {
        let width = shape.width;
        // Most levels take one round. They use the thread's table, which is in the cache.
        let pending = if self.pending.len() == 0 {
            &mut buffers.pending
        } else {
            &mut self.pending
        };
        last_round.for_each(|candidates| pending.absorb(candidates, width, shape.bits));
        pending.drain(&mut buffers.batch, width);
        if self.overflow.is_empty() {
            self.sift(shape, buffers)?;
            return self.append(level, &buffers.batch, shape);
        }
        self.used_bits.include(&buffers.batch, width);
        let mut sequences = std::mem::take(&mut self.overflow);
        let latest = buffers.batch.chunks(chunk_words(width));
        sequences.push(
            latest
                .map(|entries| Chunk::new(0, entries, width))
                .collect(),
        );
        self.saved = 0;
        self.append_merged(level, sequences, shape, buffers)
    }

    /// Removes the known vertices from the sorted batch, and notes where the sides meet.
    fn sift(&mut self, shape: Shape, buffers: &mut Buffers) -> Result<(), Error> {
        const UNKNOWN: u8 = 2;
        let Buffers {
            batch,
            holders,
            queries,
            pages,
            sealed,
            ..
        } = buffers;
        let (width, skip) = (shape.width, shape.bits);
        if batch.is_empty() {
            return Ok(());
        }
        holders.clear();
        holders.resize(batch.len() / width, UNKNOWN);
        let resident = &self.chunks[self.spilled..];
        self.index.probe(resident, batch, width, skip, |k, side| {
            holders[k] = side as u8
        });
        if !self.runs.is_empty() {
            queries.clear();
            let unknown = (0..holders.len()).filter(|&k| holders[k] == UNKNOWN);
            queries.extend(unknown.map(|k| Query::new(batch[k * width + HASH], k)));
            self.runs.sort_by_key(|run| Reverse(run.matches));
            for run in &mut self.runs {
                let mut matches = 0;
                run.probe(queries, batch, (width, skip), pages, |k, side| {
                    holders[k] = side as u8;
                    matches += 1;
                })?;
                run.matches = matches;
                if 16 * matches > queries.len() {
                    queries.retain(|query| holders[query.number] == UNKNOWN);
                }
            }
        }
        with_width!(width, |width| {
            let mut kept = 0;
            for (at, &holder) in (0..).step_by(width).zip(holders.iter()) {
                let entry = &batch[at..][..width];
                let (holder, side) = (usize::from(holder), side(entry));
                let twin = kept > 0 && same_key(&batch[kept - width..][..width], entry);
                if twin || holder == 1 - side {
                    sealed.meet(entry[HASH], &entry[KEY..]);
                }
                let new = holder != side;
                sealed.sides[side] += u64::from(new);
                batch.copy_within(at..at + width, kept);
                kept += width * usize::from(new);
            }
            batch.truncate(kept);
        });
        Ok(())
    }

    /// Adds all of this partition's share of `level`: sorted vertices that are known to be new.
    pub(super) fn append(
        &mut self,
        level: u64,
        entries: &[u64],
        shape: Shape,
    ) -> Result<(), Error> {
        if entries.is_empty() {
            return Ok(());
        }
        let (width, full) = (shape.width, chunk_words(shape.width));
        let count = entries.len() / width;
        if self.disk.is_some() && self.is_too_full(entries.len(), count, shape) {
            self.flush(shape)?;
        }
        self.index.reserve(count);
        for piece in entries.chunks(full) {
            self.index
                .insert(self.chunks.len() - self.spilled, piece, width, shape.bits);
            self.chunks.push(Chunk::new(level, piece, width));
        }
        self.resident_words += entries.len();
        Ok(())
    }
}

impl Sealed {
    /// Notes a key that both sides have reached.
    #[cold]
    fn meet(&mut self, hash: u64, key: &[u64]) {
        if self
            .meeting
            .as_ref()
            .is_none_or(|least| (hash, key) < (least[0], &least[1..]))
        {
            self.meeting = Some([&[hash], key].concat());
        }
    }
}
