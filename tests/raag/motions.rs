use garside::raag::{CubeComplex, GraphBraidGroup, Motion};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{assert_refused, conjugated, inverse};

/// A small graph, on which a set of robots is a bit mask.
struct Graph(Vec<[u32; 2]>);

impl Graph {
    fn from_paths(paths: &[&[u32]]) -> Self {
        let edges = paths.iter().flat_map(|path| path.windows(2));
        Self(edges.map(|ends| [ends[0], ends[1]]).collect())
    }

    fn text(&self) -> String {
        let edges = self.0.iter().map(|[a, b]| format!("{a} {b}\n"));
        format!("edges: {}", edges.collect::<String>())
    }

    fn ends(&self, letter: i32) -> [u32; 2] {
        let [a, b] = self.0[letter.unsigned_abs() as usize - 1];
        if letter > 0 { [a, b] } else { [b, a] }
    }

    fn letters(&self) -> impl Iterator<Item = i32> {
        (1..=self.0.len() as i32).flat_map(|letter| [letter, -letter])
    }

    fn walk(&self, robots: u32, word: &[i32]) -> Option<u32> {
        word.iter().try_fold(robots, |robots, &letter| {
            let [from, to] = self.ends(letter).map(|vertex| 1 << vertex);
            (robots & (from | to) == from).then_some(robots ^ from ^ to)
        })
    }

    fn configurations(&self, robots: u32) -> Vec<u32> {
        let last = self.0.iter().flatten().max().unwrap();
        (0..2u32 << last)
            .filter(|set| set.count_ones() == robots)
            .collect()
    }

    /// The whole configuration complex.
    fn complex(&self, robots: u32) -> CubeComplex {
        let mut text = String::new();
        for (i, ends) in (1..).zip(&self.0) {
            text += &format!("generators: e{i}\n");
            for (j, other) in (1..i).zip(&self.0) {
                if other.iter().any(|end| ends.contains(end)) {
                    text += &format!("noncommute: e{i} e{j}\n");
                }
            }
        }
        for from in self.configurations(robots) {
            text += &format!("vertices: {from}\n");
            for i in 1..=self.0.len() as i32 {
                text.extend(
                    self.walk(from, &[i])
                        .map(|to| format!("edges: {from} e{i} {to}\n")),
                );
            }
        }
        text.parse().unwrap()
    }

    fn motion(&self, robots: u32, word: &[i32]) -> Motion {
        let start = (0..32).filter(|vertex| robots >> vertex & 1 == 1);
        let moves = word
            .iter()
            .map(|&letter| self.ends(letter).map(|v| v.to_string()).into());
        Motion::new(start.map(|vertex: u32| vertex.to_string()), moves)
    }

    /// A random walk, along the edges that are allowed.
    fn wander(
        &self,
        rng: &mut ChaCha8Rng,
        mut robots: u32,
        allowed: u32,
        steps: usize,
    ) -> Vec<i32> {
        let step = || {
            let possible =
                |&a: &i32| allowed >> a.abs() & 1 == 1 && self.walk(robots, &[a]).is_some();
            let letter = *self
                .letters()
                .filter(possible)
                .collect::<Vec<_>>()
                .choose(rng)?;
            robots = self.walk(robots, &[letter])?;
            Some(letter)
        };
        std::iter::from_fn(step).take(steps).collect()
    }
}

#[test]
fn walking_agrees_with_the_whole_configuration_complex() {
    let sun = Graph::from_paths(&[&[0, 1, 2, 3, 0], &[0, 4, 5], &[2, 6, 7]]);
    let junctions = Graph::from_paths(&[&[0, 1, 2, 3, 4, 5, 6], &[2, 7, 8], &[4, 9, 10]]);
    let complete = Graph::from_paths(&[&[0, 1, 2, 3, 4, 0, 2, 4, 1, 3, 0]]);
    let apart = Graph::from_paths(&[&[0, 1, 2, 3, 0], &[4, 5, 6, 7, 4], &[8, 9, 10]]);
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let (mut essential, mut only_conjugate) = (0, 0);
    for (graph, robots) in [
        (&sun, 2),
        (&sun, 3),
        (&junctions, 3),
        (&complete, 2),
        (&apart, 3),
    ] {
        let group = GraphBraidGroup::new(&graph.text(), robots as usize).unwrap();
        let (complex, starts) = (graph.complex(robots), graph.configurations(robots));
        for _ in 0..400 {
            let from = *starts.choose(&mut rng).unwrap();
            let allowed = rng.random::<u32>() | rng.random::<u32>();
            let mut x = graph.wander(&mut rng, from, allowed, 80);
            while graph.walk(from, &x) != Some(from) {
                x.pop();
            }
            let x = complex.group().reduce(&x).unwrap();
            let y = conjugated(&x, &graph.wander(&mut rng, from, u32::MAX, 3));
            let y = complex.group().reduce(&y).unwrap();
            let closed = starts.iter().filter(|&&to| graph.walk(to, &y) == Some(to));
            let to = **closed.collect::<Vec<_>>().choose(&mut rng).unwrap();

            let expected = complex.homotopy((&from.to_string(), &x), (&to.to_string(), &y));
            let found = group
                .homotopy(&graph.motion(from, &x), &graph.motion(to, &y))
                .unwrap();
            assert_eq!(found.is_some(), expected.unwrap().is_some());
            only_conjugate += usize::from(found.is_none());
            let Some(path) = found else { continue };
            essential += usize::from(!x.is_empty());
            let letter = |(a, b): &(String, String)| {
                let ends = [a, b].map(|name| name.parse::<u32>().unwrap());
                graph
                    .letters()
                    .find(|&letter| graph.ends(letter) == ends)
                    .unwrap()
            };
            let c: Vec<i32> = path.moves().iter().map(letter).collect();
            assert_eq!(graph.walk(from, &c), Some(to));
            let cycle = [conjugated(&x, &c), inverse(&y)].concat();
            assert!(complex.group().equal(&cycle, &[]).unwrap());
        }
    }
    assert!(
        essential > 200 && only_conjugate > 100,
        "{essential} {only_conjugate}"
    );
}

#[test]
fn fifty_robots_are_rearranged_without_a_search() {
    // Three arms of 100 vertices give about 10^57 configurations.
    let name = |arm: char, at: usize| {
        if at == 0 {
            "o".to_owned()
        } else {
            format!("{arm}{at}")
        }
    };
    let arm = |arm| (0..100).map(move |at| format!("{} {},", name(arm, at), name(arm, at + 1)));
    let edges: String = "abc".chars().flat_map(arm).collect();
    let group = GraphBraidGroup::new(&format!("edges: {edges}"), 50).unwrap();
    let swap = |arm: char, first: usize| -> Motion {
        let idle: String = (first..first + 48).map(|at| name(arm, at) + " ").collect();
        format!("a1 b1 {idle}: a1>o>c1 b1>o>a1 c1>o>b1")
            .parse()
            .unwrap()
    };
    let path = group
        .homotopy(&swap('a', 2), &swap('a', 53))
        .unwrap()
        .unwrap();
    assert_eq!(path.moves().len(), 48 * 51);
    // The idle robots cannot cross the junction while it is in use.
    assert_eq!(group.homotopy(&swap('a', 2), &swap('b', 2)).unwrap(), None);
}

#[test]
fn a_graph_that_needs_subdividing_is_told_where() {
    for (graph, enough, expected) in [
        (
            "o a, o b, o c",
            2,
            "the path `o a` has 1 edge and needs at least 2",
        ),
        (
            "a b, b c, c d, d a",
            3,
            "the cycle `a b c d a` has 4 edges and needs at least 5",
        ),
        (
            "o a, a b, b o, o c, c d, d e",
            2,
            "the cycle `o a b o` has 3 edges",
        ),
        ("a b, b c", 3, "the path `a b c` has 2 edges"),
    ] {
        let graph = format!("edges: {graph}");
        assert!(GraphBraidGroup::new(&graph, enough).is_ok());
        assert_refused(GraphBraidGroup::new(&graph, enough + 1), expected);
        assert_refused(
            GraphBraidGroup::new(&graph, usize::MAX),
            "needs subdividing",
        );
    }
    assert_refused(
        GraphBraidGroup::new("edges: a b\nb a", 1),
        "line 2: the graph needs",
    );
    assert_refused(GraphBraidGroup::new("edges: a a", 1), "`a a` is a loop");
    assert_refused(GraphBraidGroup::new("edges: a b", 0), "at least one robot");
}

#[test]
fn an_impossible_motion_is_refused_with_its_move() {
    let group = GraphBraidGroup::new("edges: o a, o b, o c", 2).unwrap();
    let still: Motion = "a, b:".parse().unwrap();
    let against = |text: &str| group.homotopy(&still, &text.parse()?);
    assert!(
        against("a c: a -> o, o → a # there and back")
            .unwrap()
            .is_some()
    );
    for (motion, expected) in [
        (
            "a b: a>o>b",
            "second motion fails at move 2 (`o>b`): a robot is already on `b`",
        ),
        ("a b: c>o", "move 1 (`c>o`): no robot is on `c`"),
        ("a b: a>c", "no such edge"),
        ("a b: a>z", "no vertex `z`"),
        ("a b: a>o", "is not periodic: it ends with no robot on `a`"),
        ("a a:", "two robots on `a`"),
        ("a:", "lists 1 starting vertices, not 2"),
        ("a>o", "expected a motion like"),
        ("a b: a>o o", "move 2: expected a move"),
    ] {
        assert_refused(against(motion), expected);
    }
}
