//! The arrows within each block and between each two neighbours, once they have been seen.

use std::ops::Range;

use foldhash::HashMap;

use super::images::{Images, Track};
use super::layout::Layout;
use super::patterns::{Block, NONE, Patterns};
use super::{Miss, Teacher};
use crate::summit::graph::Neighbours;
use crate::watch::spend_if_long;

/// Stands beside the pattern of a block, for its own atoms.
const WITHIN: u32 = NONE - 1;

/// A block, or two neighbours of which one may be a free strand.
struct Site {
    patterns: [u32; 2],
    /// The atoms that its arrows start with.
    atoms: Range<u16>,
    strands: Range<u16>,
    blocks: Range<usize>,
}

/// The arrows at a site.
struct Moves {
    loops: u32,
    /// What each of the others leaves in place of the site, counted from its first strand.
    ends: Vec<Box<[Block]>>,
}

/// What one thread has learnt about a set.
pub(super) struct Memo {
    patterns: Patterns,
    moves: HashMap<[u32; 2], Moves>,
    move_bytes: usize,
    images: Images,
    /// Those of the current vertex, and the tracks of an end.
    blocks: Vec<Block>,
    sites: Vec<Site>,
    tracks: [Vec<Track>; 2],
}

impl Memo {
    pub(super) fn new(cycles: bool) -> Self {
        Self {
            patterns: Patterns::default(),
            moves: HashMap::default(),
            move_bytes: 0,
            images: Images::new(cycles),
            blocks: Vec::new(),
            sites: Vec::new(),
            tracks: Default::default(),
        }
    }

    /// Lists the sites of `self.blocks`. Returns the number of other atoms, which join two free strands.
    fn find_sites(&mut self, strands: usize) -> usize {
        self.sites.clear();
        let mut covered = 0;
        for (number, block) in self.blocks.iter().enumerate() {
            let (first, end) = (block.first, block.end());
            let mut add = |patterns, atoms: Range<u16>, strands, count: usize| {
                covered += atoms.len();
                self.sites.push(Site {
                    patterns,
                    atoms,
                    strands,
                    blocks: number..number + count,
                });
            };
            add([block.pattern, WITHIN], first..end - 1, first..end, 1);
            if first > number.checked_sub(1).map_or(0, |b| self.blocks[b].end()) {
                add([NONE, block.pattern], first - 1..first, first - 1..end, 1);
            }
            match self.blocks.get(number + 1) {
                Some(next) if next.first == end => {
                    let patterns = [block.pattern, next.pattern];
                    add(patterns, end - 1..end, first..next.end(), 2);
                }
                _ if usize::from(end) == strands => {}
                _ => add([block.pattern, NONE], end - 1..end, first..end + 1, 1),
            }
        }
        strands - 1 - covered
    }

    /// Notes the arrows at the sites of a split vertex, within `room` bytes. After `None`, the memo is unfit for use.
    pub(super) fn learn(
        &mut self,
        (layout, room): (&Layout, usize),
        key: &[u64],
        (teacher, stopped): (&dyn Teacher, &dyn Fn() -> bool),
    ) -> Option<()> {
        let lesson = teacher.lesson(key, stopped)?;
        let teacher = self.images.cycles.then_some(teacher);
        let set = (
            layout,
            room.checked_sub(self.move_bytes + self.images.bytes())?,
        );
        self.blocks = self.patterns.learn(set, key, teacher)?;
        self.find_sites(layout.strands);
        for site in &self.sites {
            if self.moves.contains_key(&site.patterns) {
                continue;
            }
            let is_here = |atom: usize| site.atoms.contains(&(atom as u16));
            let mut moves = Moves {
                loops: lesson.loops.iter().filter(|&&atom| is_here(atom)).count() as u32,
                ends: Vec::new(),
            };
            for (&atom, end) in lesson.atoms.iter().zip(lesson.ends.chunks(key.len())) {
                if is_here(atom) && end == key {
                    moves.loops += 1;
                } else if is_here(atom) {
                    let mut blocks = self.patterns.learn(set, end, teacher)?;
                    blocks.retain(|block| site.strands.contains(&block.first));
                    (blocks.iter_mut()).for_each(|block| block.first -= site.strands.start);
                    moves.ends.push(blocks.into());
                }
            }
            self.move_bytes += 96 + 48 * moves.ends.len();
            self.moves.insert(site.patterns, moves);
        }
        Some(())
    }

    /// Gives `out` the neighbours of a vertex, within `room` bytes in all. After a miss, it may have
    /// been given some keys.
    pub(super) fn expand(
        &mut self,
        (layout, room): (&Layout, usize),
        key: &[u64],
        out: &mut Neighbours,
    ) -> Result<(), Miss> {
        // What is left for the images.
        let room = (room.checked_sub(self.patterns.bytes + self.move_bytes))
            .filter(|&room| room >= self.images.bytes())
            .ok_or(Miss::Overflow)?;
        self.patterns.recognise(layout, key, &mut self.blocks)?;
        let mut loops = self.find_sites(layout.strands);
        let (images, known, [ours, theirs]) =
            (&mut self.images, (layout, &self.patterns), &mut self.tracks);
        ours.clear();
        for &block in &self.blocks {
            ours.push(images.track(known, block, room).ok_or(Miss::Overflow)?);
        }
        for site in &self.sites {
            let moves = self.moves.get(&site.patterns).ok_or(Miss::Unknown)?;
            loops += moves.loops as usize;
            for end in &moves.ends {
                spend_if_long(key.len());
                theirs.clear();
                let others = (ours.iter().enumerate()).filter(|(b, _)| !site.blocks.contains(b));
                theirs.extend(others.map(|(_, &track)| track));
                for &block in end {
                    let first = block.first + site.strands.start;
                    let track = images.track(known, Block { first, ..block }, room);
                    theirs.push(track.ok_or(Miss::Overflow)?);
                }
                (images.push_key(&layout.blank, theirs, out.keys)).ok_or(Miss::Overflow)?;
            }
        }
        let size = (images.push_key(&layout.blank, ours, out.keys)).ok_or(Miss::Overflow)?;
        out.keys.truncate(out.keys.len() - key.len());
        out.close_with_loops(key, size, loops);
        Ok(())
    }
}
