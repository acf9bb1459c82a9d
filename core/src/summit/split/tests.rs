use std::cell::Cell;
use std::collections::HashSet;
use std::sync::Arc;

use garside_testing::{Runner, word};

use super::*;
use crate::engine::{Engine, Kernel};
use crate::structure::classical::reference;
use crate::summit::{Colours, OrbitGraph, SummitGraph, SummitKind};

/// Counts the vertices that it is asked about.
struct Counting<'a>(&'a dyn Teacher, Cell<usize>);

impl Teacher for Counting<'_> {
    fn lesson(&self, words: &[u64], stopped: &dyn Fn() -> bool) -> Option<Lesson> {
        self.1.set(self.1.get() + 1);
        self.0.lesson(words, stopped)
    }

    fn cycling(&self, words: Vec<u64>) -> Vec<u64> {
        self.0.cycling(words)
    }

    fn expand_all(&self, keys: &[u64], out: &mut Neighbours) {
        let before = out.vertices.len();
        self.0.expand_all(keys, out);
        self.1.set(self.1.get() + out.vertices.len() - before);
    }
}

/// For each vertex, the size of its orbit and the keys of the other ends of its arrows. Then the number of arrows.
type Stars = (Vec<(u64, Vec<Vec<u64>>)>, u64);

fn stars(keys: &[u64], words: usize, expand: impl Fn(&[u64], &mut Neighbours)) -> Stars {
    let (mut ends, mut vertices) = (Vec::new(), Vec::new());
    let mut out = Neighbours {
        keys: &mut ends,
        vertices: &mut vertices,
        unlisted_loops: 0,
        stopped: &|| false,
    };
    // The second call finds the lists in use.
    let (first, second) = keys.split_at(keys.len() / words / 3 * words);
    expand(first, &mut out);
    expand(second, &mut out);
    let (mut arrows, mut start) = (out.unlisted_loops, 0);
    let star = |(&(end, size), key): (&(usize, u64), &[u64])| {
        let ends = ends[std::mem::replace(&mut start, end)..end].chunks(words);
        arrows += size * ends.len() as u64;
        let mut others: Vec<_> = ends.filter(|end| end != &key).map(<[_]>::to_vec).collect();
        others.sort_unstable();
        (size, others)
    };
    assert_eq!(vertices.len() * words, keys.len());
    (
        vertices.iter().zip(keys.chunks(words)).map(star).collect(),
        arrows,
    )
}

/// Holds the first levels of a set against the general way. Returns how many vertices were looked up.
fn check(strands: usize, (word, power): (&[i32], i64), set: SummitKind) -> usize {
    let kernel = Arc::new(Kernel::new(reference(strands), None));
    let mut x = kernel.element(word, usize::MAX).unwrap();
    x.inf += power;
    let root = kernel.slide_to_circuit(&x, &|| false).unwrap().0;
    let graph = OrbitGraph::new(kernel, (set, Colours::All), &[&root]);
    let Some(splits) = Splits::of(strands, (root.inf, &root.words), graph.cycles()) else {
        return 0;
    };
    let learner = (Memo::new(graph.cycles()), Account::unlimited());
    splits.idle.lock().unwrap().push(learner);
    let (teacher, words) = (Counting(&graph, Cell::new(0)), graph.key_words());
    let (mut level, mut seen, mut count) = (graph.key(&root), HashSet::new(), 0);
    while !level.is_empty() && count < 1500 / strands {
        let expected = stars(&level, words, |keys, out| graph.expand_all(keys, out));
        let found = stars(&level, words, |keys, out| {
            splits.expand(&teacher, keys, out)
        });
        assert!(found == expected, "{set:?} of {word:?} Δ^{power}");
        count += expected.0.len();
        let ends = expected.0.into_iter().flat_map(|star| star.1);
        let new = ends.filter(|end| seen.insert(end.clone()));
        level = new.take(12).flatten().collect();
    }
    count.saturating_sub(teacher.1.get())
}

#[test]
fn arrows_that_are_looked_up_are_those_that_are_computed() {
    for (strands, rounds) in [
        (6, 90),
        (7, 90),
        (10, 60),
        (16, 30),
        (17, 18),
        (33, 9),
        (70, 6),
    ] {
        let (mut runner, mut looked_up) = (Runner::new(strands as u64), [0; 3]);
        for round in 0..rounds {
            runner.check(word(strands - 1, 2 + round % 9), |mut word| {
                match round % 6 {
                    0 => word.iter_mut().for_each(|letter| *letter = letter.abs()),
                    1 => word.iter_mut().for_each(|letter| *letter = -letter.abs()),
                    2 => word
                        .iter_mut()
                        .for_each(|letter| *letter = *letter % 4 * 2 - 1),
                    3 => word = word.repeat(2),
                    _ => {}
                }
                word.retain(|letter| (letter.unsigned_abs() as usize) < strands);
                let sets = [SummitKind::Sc, SummitKind::Uss, SummitKind::Sss];
                for (count, set) in looked_up.iter_mut().zip(sets) {
                    *count += check(strands, (&word, [0, 2, 0, -4, 1][round % 5]), set);
                }
            });
        }
        assert!(looked_up.iter().all(|&count| count > 20), "{looked_up:?}");
    }
}

#[test]
fn a_memo_without_room_leaves_its_vertices_to_the_general_way() {
    let within = |bytes| {
        let budget = watch::Budget {
            bytes: Some(bytes),
            default: || 0,
            sharers: 1,
        };
        let limits = watch::Limits {
            budget: Some(budget),
            ..watch::Limits::default()
        };
        watch::watched(limits, || {
            check(14, (&[1, -2, 5, 5, -8, 9], 0), SummitKind::Sc)
        })
        .unwrap()
    };
    let looked_up = [1 << 10, 1 << 15, 1 << 30].map(within);
    assert!(
        looked_up[0] == 0 && looked_up[1] < looked_up[2],
        "{looked_up:?}"
    );
}
