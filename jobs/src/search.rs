//! Running a search, and reading its result.

use std::sync::Arc;

use crate::engine::{Engine, Position};
use crate::entry::{END, HASH, KEY, LINK, count_below};
use crate::exchange::Peers;
use crate::trace::Tree;
use crate::visited::Visited;
use crate::{Error, Goal, Graph, Settings};

/// Searches `graph` breadth first, until `goal` is decided or a limit of `settings` is reached.
pub fn search(graph: &dyn Graph, goal: &Goal, settings: &Settings) -> Result<Search, Error> {
    let mut engine = Engine::new(graph, goal, settings)?;
    engine.plant()?;
    let outcome = engine.run()?;
    let Engine {
        mut visited,
        position,
        peers,
        ..
    } = engine;
    visited.retire();
    let mut meeting = None;
    if let Some(key) = &position.meeting {
        let tree = Tree {
            visited: &visited,
            peers,
            last_level: position.level,
        };
        let lost = || Error::Graph("the meeting is not among the vertices");
        let path = |side| tree.path(graph, key, Some(side))?.ok_or_else(lost);
        meeting = Some([path(0)?, path(1)?]);
    }
    Ok(Search {
        outcome,
        position,
        visited,
        meeting,
    })
}

/// How a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// Everything was visited. With two roots, the sides are disjoint.
    Complete,
    /// A key was reached from both roots.
    Met,
    /// The goal is undecided.
    Stopped(Reason),
}

/// Why a search stopped early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The size exceeded [`Settings::max_size`].
    MaxSize,
    /// [`Settings::deadline`] passed.
    Deadline,
    /// [`Settings::stop`] was set.
    Signal,
}

/// The result of a search: its vertices and their spanning tree.
pub struct Search {
    outcome: Outcome,
    position: Position,
    visited: Visited,
    meeting: Option<[Vec<Vec<u64>>; 2]>,
}

impl Search {
    /// How the search ended.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// The total weight of the expanded vertices.
    pub fn size(&self) -> u64 {
        self.position.size
    }

    /// The sum, over the expanded vertices, of the weight times the number of targets.
    pub fn arrows(&self) -> u64 {
        self.position.arrows
    }

    /// The number of expanded vertices.
    pub fn vertices(&self) -> u64 {
        self.position.vertices
    }

    /// Streams the expanded vertices, by level and then by hash and key. The order does not depend
    /// on the settings; where one block ends and the next begins does.
    pub fn blocks(&self) -> impl Iterator<Item = Result<Block, Error>> {
        let Position {
            level: last,
            cursor,
            ..
        } = self.position;
        let width = self.visited.shape().width;
        let chunks = (0..last + u64::from(cursor > 0)).flat_map(|l| self.visited.level(l, 0));
        let blocks = chunks.map(move |chunk| {
            let entries = chunk.load()?;
            let len = count_below(
                &entries,
                width,
                if chunk.level == last { cursor } else { END },
            );
            Ok(Block {
                level: chunk.level,
                entries,
                width,
                len,
            })
        });
        blocks.take_while(|block| !block.as_ref().is_ok_and(Block::is_empty))
    }

    /// Whether `key` was reached, from either root, even if it was not expanded. This takes a
    /// binary search in every level.
    pub fn contains(&self, key: &[u64]) -> Result<bool, Error> {
        Ok(self.tree().locate(key, None)?.is_some())
    }

    /// The keys from the root to `key` along the spanning tree, if it was reached.
    pub fn path(&self, graph: &dyn Graph, key: &[u64]) -> Result<Option<Vec<Vec<u64>>>, Error> {
        self.tree().path(graph, key, None)
    }

    /// When the sides met: the keys from each root to one common key.
    pub fn meeting(&self) -> Option<&[Vec<Vec<u64>>; 2]> {
        self.meeting.as_ref()
    }

    fn tree(&self) -> Tree<'_> {
        Tree {
            visited: &self.visited,
            peers: Peers::ALONE,
            last_level: self.position.level,
        }
    }
}

/// Consecutive vertices of one level.
#[derive(Clone)]
pub struct Block {
    level: u64,
    entries: Arc<[u64]>,
    width: usize,
    len: usize,
}

/// A vertex of the spanning tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Vertex<'a> {
    /// Its key.
    pub key: &'a [u64],
    /// The hash of its key. Different keys have the same hash with probability 2^-63.
    pub hash: u64,
    /// The hash of its parent, which is in the level before. A root has its own hash here.
    pub parent: u64,
}

impl Block {
    /// The distance of these vertices from their root.
    pub fn level(&self) -> u64 {
        self.level
    }

    /// The number of vertices.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no vertices.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The vertex at a position, if there is one.
    pub fn get(&self, index: usize) -> Option<Vertex<'_>> {
        (index < self.len).then(|| self.vertex(index))
    }

    /// The vertices, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Vertex<'_>> {
        (0..self.len).map(|index| self.vertex(index))
    }

    fn vertex(&self, index: usize) -> Vertex<'_> {
        let entry = &self.entries[index * self.width..][..self.width];
        Vertex {
            key: &entry[KEY..],
            hash: entry[HASH],
            parent: entry[LINK] & !1,
        }
    }
}
