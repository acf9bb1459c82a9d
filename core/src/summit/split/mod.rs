//! The arrows at a split braid, looked up block by block.
//!
//! A classical braid is *split* if its strands fall into blocks of neighbours that never cross each
//! other, as those of most short words on many strands do. An arrow then changes one block or two
//! neighbours, in a way that depends on those alone. The manual has the argument. Such a set is large because
//! few blocks combine in many ways, so the arrows of each are computed once and then remembered.

mod account;
mod images;
mod layout;
mod memo;
mod patterns;
#[cfg(test)]
mod tests;

use std::sync::Mutex;
use std::time::{Duration, Instant};

use super::graph::Neighbours;
use crate::structure::classical::packed_words;
use crate::watch;
use account::Account;
use layout::Layout;
use memo::Memo;

/// On fewer strands, blocks combine in too few ways.
const MIN_STRANDS: usize = 6;

/// So many ways make it worth learning from the start.
const PROMISING: usize = 16;

/// Longer elements, and those that take more cyclings to come back, are left to the general way.
const MAX_LENGTH: usize = 64;
const MAX_PERIOD: usize = 1024;

/// The most bytes that a thread remembers, and the part of its memory that it may take for that.
const MAX_BYTES: u64 = 16 << 20;
const SHARE: u64 = 8;

/// Why a vertex was not expanded.
enum Miss {
    /// It is not split.
    Whole,
    /// One of its sites is new.
    Unknown,
    /// An orbit is too long, or the memory is full.
    Overflow,
}

/// The arrows at one vertex.
pub(super) struct Lesson {
    /// The atoms that commute with it.
    pub(super) loops: Vec<usize>,
    /// For each other arrow, an atom that it starts with and the factors of its end.
    pub(super) atoms: Vec<usize>,
    pub(super) ends: Vec<u64>,
}

/// The general way, on the factors of elements of one set.
pub(super) trait Teacher {
    /// The arrows at a vertex, unless it is stopped.
    fn lesson(&self, words: &[u64], stopped: &dyn Fn() -> bool) -> Option<Lesson>;
    fn cycling(&self, words: Vec<u64>) -> Vec<u64>;
    /// As [`SummitGraph::expand`](super::SummitGraph::expand), with all arrows.
    fn expand_all(&self, keys: &[u64], out: &mut Neighbours);
}

/// What the threads of a search share.
pub(super) struct Splits {
    layout: Layout,
    cycles: bool,
    is_promising: bool,
    idle: Mutex<Vec<(Memo, Account)>>,
}

impl Splits {
    /// For the set of the element with these factors, if that is split. Its orbits are closed under τ,
    /// and under cycling if it `cycles`.
    pub(super) fn of(strands: usize, (inf, words): (i64, &[u64]), cycles: bool) -> Option<Self> {
        if strands < MIN_STRANDS
            || !(1..=MAX_LENGTH).contains(&(words.len() / packed_words(strands)))
        {
            return None;
        }
        let (layout, blocks) = Layout::of(strands, inf, words)?;
        // Two neighbours stay together in about so many orders of the blocks and the free strands.
        let all = strands - blocks.iter().map(|span| span.strands - 1).sum::<usize>();
        let orders = (1..blocks.len().max(2)).map(|placed| all - placed);
        Some(Self {
            layout,
            is_promising: orders.fold(1, usize::saturating_mul) >= PROMISING,
            cycles,
            idle: Mutex::default(),
        })
    }

    /// As [`Teacher::expand_all`], which is left the vertices that cannot be looked up.
    pub(super) fn expand(&self, teacher: &dyn Teacher, keys: &[u64], out: &mut Neighbours) {
        let idle = self.idle.lock().ok().and_then(|mut idle| idle.pop());
        let (mut memo, mut account) =
            idle.unwrap_or_else(|| (Memo::new(self.cycles), Account::new(self.is_promising)));
        let (count, mut missed) = (keys.len() / self.layout.blank.len(), Vec::new());
        if account.is_open_for(count) {
            missed = self.look_up((&mut memo, &mut account), teacher, keys, out);
        } else {
            missed.extend(0..count);
        }
        if !missed.is_empty() {
            let started = Instant::now();
            fill_in(teacher, (keys, count), &missed, out);
            account.note_computing(missed.len(), started.elapsed());
        }
        if let Ok(mut idle) = self.idle.lock() {
            idle.push((memo, account));
        }
    }

    /// Expands the vertices that are known or worth learning, and returns the numbers of the others.
    fn look_up(
        &self,
        (memo, account): (&mut Memo, &mut Account),
        teacher: &dyn Teacher,
        keys: &[u64],
        out: &mut Neighbours,
    ) -> Vec<usize> {
        let chosen = watch::budget().and_then(|budget| Some(budget.bytes? / budget.sharers.max(1)));
        let room = chosen.map_or(MAX_BYTES, |bytes| MAX_BYTES.min(bytes / SHARE));
        let (set, mut missed) = ((&self.layout, room as usize), Vec::new());
        let (started, mut lessons, mut found) = (Instant::now(), Duration::ZERO, 0);
        for (number, key) in keys.chunks(self.layout.blank.len()).enumerate() {
            watch::spend(key.len());
            let start = out.keys.len();
            let mut result = memo.expand(set, key, out);
            found += usize::from(result.is_ok());
            if matches!(result, Err(Miss::Unknown)) && account.affords(found, lessons) {
                let started = Instant::now();
                out.keys.truncate(start);
                result = match memo.learn(set, key, (teacher, out.stopped)) {
                    Some(()) => memo.expand(set, key, out),
                    None => Err(Miss::Overflow),
                };
                lessons += started.elapsed();
                account.note_lesson();
            }
            if let Err(miss) = result {
                out.keys.truncate(start);
                missed.push(number);
                if let Miss::Overflow = miss {
                    *memo = Memo::new(self.cycles);
                }
            }
        }
        account.note_looking(found, started.elapsed(), lessons);
        missed
    }
}

/// Expands the `missed` ones of `count` vertices, and puts them in their places among the last of `out`.
fn fill_in(
    teacher: &dyn Teacher,
    (keys, count): (&[u64], usize),
    missed: &[usize],
    out: &mut Neighbours,
) {
    if missed.len() == count {
        return teacher.expand_all(keys, out);
    }
    let (words, first) = (
        keys.len() / count,
        out.vertices.len() + missed.len() - count,
    );
    let rest = missed.iter().flat_map(|at| &keys[at * words..][..words]);
    teacher.expand_all(&rest.copied().collect::<Vec<_>>(), out);
    if out.vertices.len() < first + count {
        return;
    }
    let start = first.checked_sub(1).map_or(0, |at| out.vertices[at].0);
    let (ends, vertices) = (out.keys.split_off(start), out.vertices.split_off(first));
    let mut late = 0;
    for number in 0..count {
        let is_late = missed.get(late) == Some(&number);
        let at = match is_late {
            true => count - missed.len() + late,
            false => number - late,
        };
        late += usize::from(is_late);
        let from = at.checked_sub(1).map_or(start, |at| vertices[at].0);
        (out.keys).extend_from_slice(&ends[from - start..vertices[at].0 - start]);
        out.close_vertex(vertices[at].1);
    }
}
