//! The fast paths against the paper's algorithms, written plainly.

use std::collections::VecDeque;

use garside_testing::{Runner, word};
use proptest::{bool::weighted, collection::vec, sample::select};

use super::Raag;
use super::cyclic::least_rotation;
use super::filter::Commutations;
use super::graph::{PlainGraph, generator};
use super::normal_form::{by_extraction, by_insertion};
use super::piling::Piling;
use super::pyramid::Pyramids;

/// A piling as in Definition 3, with every 0-bead in place.
#[derive(Clone)]
struct Beads<'a> {
    graph: &'a PlainGraph,
    stacks: Vec<VecDeque<i32>>,
}

impl<'a> Beads<'a> {
    fn new(graph: &'a PlainGraph, word: &[i32]) -> Self {
        let stacks = vec![VecDeque::new(); graph.table_len()];
        let mut beads = Self { graph, stacks };
        word.iter().for_each(|&letter| beads.push(letter));
        beads
    }

    /// The stacks that the tile of a letter lies on, and its bead on each.
    fn tile(&self, letter: i32) -> Vec<(usize, i32)> {
        let a = generator(letter);
        let others = (1..self.stacks.len()).filter(|&b| !self.graph.commute(a, b));
        others.map(|b| (b, 0)).chain([(a, letter)]).collect()
    }

    fn push(&mut self, letter: i32) {
        let cancels = self.stacks[generator(letter)].back() == Some(&-letter);
        for (stack, bead) in self.tile(letter) {
            if cancels {
                assert_eq!(self.stacks[stack].pop_back(), Some(-bead));
            } else {
                self.stacks[stack].push_back(bead);
            }
        }
    }

    /// Removes the bottom tile with the largest generator that is allowed.
    fn extract(&mut self, allowed: impl Fn(&Self, i32) -> bool) -> Option<i32> {
        let mut bottoms = self.stacks.iter().rev().filter_map(VecDeque::front);
        let letter = *bottoms.find(|&&bead| bead != 0 && allowed(self, bead))?;
        for (stack, bead) in self.tile(letter) {
            assert_eq!(self.stacks[stack].pop_front(), Some(bead));
        }
        Some(letter)
    }

    /// Proposition 7.
    fn normal_form(mut self) -> Vec<i32> {
        std::iter::from_fn(|| self.extract(|_, _| true)).collect()
    }

    /// Definition 12.
    fn reduce_cyclically(&mut self) {
        let opposite = |beads: &Self, a: i32| beads.stacks[generator(a)].back() == Some(&-a);
        while let Some(letter) = self.extract(opposite) {
            self.push(letter);
        }
    }

    /// Proposition 18, for all non-split factors at once.
    fn make_pyramidal(&mut self, apexes: &[usize]) {
        while let Some(letter) = self.extract(|_, a| !apexes.contains(&generator(a))) {
            self.push(letter);
        }
    }
}

/// The smallest generator of each connected component of a word's generators.
fn apexes(graph: &PlainGraph, word: &[i32]) -> Vec<usize> {
    let mut left: Vec<usize> = word.iter().map(|&letter| generator(letter)).collect();
    left.sort_unstable();
    left.dedup();
    let mut apexes = Vec::new();
    while !left.is_empty() {
        let mut component = vec![left.remove(0)];
        apexes.push(component[0]);
        while let Some(a) = component.pop() {
            component.extend(left.extract_if(.., |b| !graph.commute(a, *b)));
        }
    }
    apexes
}

fn inverse(word: &[i32]) -> Vec<i32> {
    word.iter().rev().map(|&letter| -letter).collect()
}

/// Graphs of one to three blocks and of every density, with words that cancel at every distance.
fn check_cases(seed: u64, mut property: impl FnMut(&PlainGraph, Vec<i32>)) {
    let mut runner = Runner::new(seed);
    for _ in 0..600 {
        let rank = runner.draw(select(&[1, 2, 3, 5, 8, 15, 16, 31, 63, 64, 65, 140]));
        let density = runner.draw(select(&[0.0, 0.02, 0.1, 0.3, 0.6, 0.95]));
        let joined = runner.draw(vec(weighted(density), (rank + 1) * (rank + 1)));
        let graph = PlainGraph::new(rank, |a, b| !joined[a * (rank + 1) + b]);
        let words = [(); 3].map(|()| word(rank, runner.draw(select(&[0, 3, 20, 90]))));
        runner.check(words, |[u, v, w]| {
            let undone = Beads::new(&graph, &inverse(&u)).normal_form();
            property(&graph, [u, v.clone(), w, inverse(&v), undone].concat());
        });
    }
}

#[test]
fn both_normal_forms_agree_with_the_beads() {
    let mut inserted = 0;
    check_cases(1, |graph, word| {
        let expected = Beads::new(graph, &word).normal_form();
        let reduced = Piling::new(graph, &word).into_word();
        assert_eq!(by_extraction(graph, &reduced), expected);
        if let Some(found) = by_insertion(graph, &reduced) {
            assert_eq!(found, expected);
            inserted += 1;
        }
    });
    assert!((300..600).contains(&inserted), "{inserted}");
}

#[test]
fn cyclic_reduction_agrees_with_the_beads() {
    check_cases(2, |graph, word| {
        let mut beads = Beads::new(graph, &word);
        beads.reduce_cyclically();
        let found = Piling::new(graph, &word).reduce_cyclically();
        assert_eq!(Beads::new(graph, &found.core).stacks, beads.stacks);
        let whole = [
            &found.conjugator[..],
            &found.core,
            &inverse(&found.conjugator),
        ]
        .concat();
        let expected = Beads::new(graph, &word);
        assert_eq!(Beads::new(graph, &whole).stacks, expected.stacks);
        assert_eq!(whole.len(), expected.normal_form().len());
    });
}

#[test]
fn pyramids_agree_with_repeated_cycling() {
    check_cases(3, |graph, word| {
        let core = Piling::new(graph, &word).reduce_cyclically().core;
        let apexes = apexes(graph, &core);
        let mut beads = Beads::new(graph, &core);
        beads.make_pyramidal(&apexes);
        let found = Pyramids::new(graph, &core);
        assert_eq!(found.lengths.len(), apexes.len());
        assert_eq!(Beads::new(graph, &found.word).stacks, beads.stacks);
    });
}

#[test]
fn the_least_rotation_and_the_period_of_every_short_word() {
    for length in 1..=8 {
        for code in 0..3i32.pow(length) {
            let word: Vec<i32> = (0..length).map(|k| code / 3i32.pow(k) % 3).collect();
            let rotation = |k: usize| [&word[k..], &word[..k]].concat();
            let start = (0..word.len()).min_by_key(|&k| rotation(k)).unwrap();
            let period = (1..=word.len()).find(|&k| rotation(k) == word).unwrap();
            assert_eq!(least_rotation(&word), (start, period), "{word:?}");
        }
    }
}

#[test]
fn the_filter_agrees_with_the_whole_group() {
    let commute = |a: usize, b: usize| b - a >= 2;
    let group = Raag::new(4095, commute).unwrap();
    let mut runner = Runner::new(4);
    for _ in 0..300 {
        let offset = runner.draw(select(&[0, 0, 58, 1000, 4083]));
        let braids = crate::Group::braid(13 + offset as usize).unwrap();
        let filter = Commutations::of(&braids);
        runner.check([word(12, 20), word(12, 6)], |words| {
            let [x, c] = words.map(|word| {
                word.iter()
                    .map(|a| a + a.signum() * offset)
                    .collect::<Vec<_>>()
            });
            let y = [inverse(&c), x.clone(), c].concat();
            let carries = |c: &[i32], x: &[i32], y: &[i32]| {
                group.equal(&[x, c].concat(), &[c, y].concat()).unwrap()
            };
            let [(from, ours), (to, theirs)] = [&x, &y].map(|word| {
                let short = filter.shorten(word).unwrap();
                assert!(carries(&short.conjugator, word, &short.core));
                let class = filter.class(&short.core);
                assert_eq!(class.key(), group.class_key(&x).unwrap());
                (short.core, class)
            });
            assert!(carries(
                &ours.conjugator_to(&theirs).unwrap().unwrap(),
                &from,
                &to
            ));
        });
    }
    for braids in [3, 100].map(|strands| crate::Group::braid(strands).unwrap()) {
        let filter = Commutations::of(&braids);
        let [one, two, trivial] = [&[1][..], &[2], &[]].map(|word| filter.class(word));
        assert_eq!(one.conjugator_to(&two).unwrap(), None);
        assert_eq!(trivial.conjugator_to(&trivial).unwrap(), Some(vec![]));
    }
}
