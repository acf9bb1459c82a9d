//! Non-split factors and pyramidal pilings.
//!
//! A cyclically reduced word is the product of commuting *non-split* factors, one for each
//! connected component of its generators. A factor is *pyramidal* when the only letter that
//! commutations can bring to its front is its *apex*, which has its smallest generator (Crisp,
//! Godelle and Wiest, Definitions 13 and 15).
//!
//! Their Proposition 18 cycles tiles again and again until the piling is pyramidal. The same
//! piling is found here in one go. Write the word w out for ever, www…, and keep the letters that
//! rest, directly or not, on the first apex. Those of one generator are all its letters from some
//! place on, and these places are shortest distances from the apex, found as Dijkstra would.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use garside_core::watch::{in_parts, spend_at};
use smallvec::smallvec;

use super::graph::{PerGenerator, PlainGraph, generator, insert, ones};

/// What a cyclically reduced word holds of one generator.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Stack {
    /// The number of its letters.
    pub letters: u32,
    /// The non-split factor that they lie in. Factors are numbered in the order of their apexes.
    pub factor: u32,
    /// How many times one of its letters has been cycled from the front to the back.
    pub cycled: u64,
}

/// A cyclically reduced word after the cyclings that make each non-split factor pyramidal.
pub(super) struct Pyramids {
    pub word: Vec<i32>,
    /// Indexed by generator.
    pub stacks: Vec<Stack>,
    /// The length of each factor.
    pub lengths: PerGenerator<usize>,
}

/// A letter of www…: the number of whole copies of w before it, and its place in its copy.
type Cell = (u32, u32);

/// The places of each generator's letters in a word.
struct Occurrences {
    starts: PerGenerator<u32>,
    places: Vec<u32>,
}

impl Occurrences {
    fn new(word: &[i32], stacks: &[Stack]) -> Self {
        let mut end = 0;
        let ends = stacks.iter().map(|stack| {
            end += stack.letters;
            end
        });
        let mut starts: PerGenerator<u32> = ends.chain([word.len() as u32]).collect();
        // Every entry is overwritten. Zeros would bypass the allocator's cache of small blocks.
        let mut places: Vec<u32> = (0..word.len() as u32).collect();
        for (at, &letter) in word.iter().enumerate().rev() {
            spend_at(at);
            let start = &mut starts[generator(letter)];
            *start -= 1;
            places[*start as usize] = at as u32;
        }
        Self { starts, places }
    }

    /// The first letter with generator `a` in www… at or after a place, and how many precede it.
    fn next(&self, a: usize, (copy, at): Cell) -> (Cell, u64) {
        let places = &self.places[self.starts[a] as usize..self.starts[a + 1] as usize];
        let before = places.partition_point(|&place| place < at);
        let next = places.get(before);
        (
            next.map_or((copy + 1, places[0]), |&place| (copy, place)),
            u64::from(copy) * places.len() as u64 + before as u64,
        )
    }
}

impl Pyramids {
    pub fn new(graph: &PlainGraph, core: &[i32]) -> Self {
        let mut stacks = vec![Stack::default(); graph.table_len()];
        for &letter in in_parts(core).flatten() {
            stacks[generator(letter)].letters += 1;
        }
        let occurrences = Occurrences::new(core, &stacks);
        let mut unreached = graph.empty_set();
        for a in (1..stacks.len()).filter(|&a| stacks[a].letters != 0) {
            insert(&mut unreached, a);
        }

        let mut first: PerGenerator<Cell> = smallvec![(0, 0); stacks.len()];
        let mut lengths = PerGenerator::new();
        let mut queue = BinaryHeap::new();
        while let Some(index) = unreached.iter().position(|&block| block != 0) {
            let apex = 64 * index + unreached[index].trailing_zeros() as usize;
            unreached[index] &= unreached[index] - 1;
            queue.push(Reverse((occurrences.next(apex, (0, 0)), apex)));
            let mut length = 0;
            while let Some(Reverse(((place, cycled), a))) = queue.pop() {
                first[a] = place;
                stacks[a].factor = lengths.len() as u32;
                stacks[a].cycled = cycled;
                length += stacks[a].letters as usize;
                for (index, (block, row)) in unreached.iter_mut().zip(graph.row(a)).enumerate() {
                    let reached = ones(index, *block & row);
                    queue.extend(reached.map(|b| Reverse((occurrences.next(b, place), b))));
                    *block &= !row;
                }
            }
            lengths.push(length);
        }

        // The list of places has done its job, and is the right size for the answer.
        let word = one_period(core, &stacks, &first, occurrences.places);
        Self {
            word,
            stacks,
            lengths,
        }
    }
}

/// The letters of www… that lie less than |w| after the place `first` of their generator, in order.
fn one_period(core: &[i32], stacks: &[Stack], first: &[Cell], mut room: Vec<u32>) -> Vec<i32> {
    let copies = first.iter().map(|place| place.0).max().unwrap_or(0) as usize + 2;
    let mut starts: PerGenerator<usize> = smallvec![0; copies + 1];
    for (stack, &(copy, _)) in stacks.iter().zip(first) {
        let passed = stack.cycled - u64::from(copy) * u64::from(stack.letters);
        starts[copy as usize + 1] += stack.letters as usize - passed as usize;
        starts[copy as usize + 2] += passed as usize;
    }
    for copy in 1..starts.len() {
        starts[copy] += starts[copy - 1];
    }
    for (at, &letter) in core.iter().enumerate() {
        spend_at(at);
        let (copy, place) = first[generator(letter)];
        let start = &mut starts[copy as usize + usize::from((at as u32) < place)];
        room[*start] = letter.cast_unsigned();
        *start += 1;
    }
    room.into_iter().map(u32::cast_signed).collect()
}
