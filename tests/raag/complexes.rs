use std::collections::BTreeSet;

use garside::raag::CubeComplex;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{assert_refused, conjugated, random_word};

const FIGURE_7: &str = "generators: a1 a2\nvertices: x1 x2\nedges: x1 a1 x1, x1 a2 x2, x2 a1 x2";

#[test]
fn figure_7_is_conjugate_in_the_group_and_not_in_the_subgroup() {
    let complex: CubeComplex = FIGURE_7.parse().unwrap();
    let (near, far) = ([1], [2, 1, -2]);
    assert!(complex.group().conjugate(&near, &far).unwrap().is_some());
    assert_eq!(complex.homotopy(("x1", &near), ("x1", &far)).unwrap(), None);
    assert_eq!(
        complex.homotopy(("x1", &near), ("x2", &near)).unwrap(),
        None
    );
    // Example 28.
    let path = complex.homotopy(("x1", &far), ("x2", &near)).unwrap();
    assert_eq!(path, Some(vec![2]));
    assert_eq!(
        complex.homotopy(("x2", &[]), ("x1", &[])).unwrap(),
        Some(vec![-2])
    );
}

#[test]
fn a_loop_slides_along_a_cylinder_and_around_its_root() {
    let cylinder: CubeComplex = "
        generators: a b
        commute: a b
        vertices: p q r s lonely
        edges: p a q, q a p, r a s, s a r, p b r, q b s, lonely a lonely"
        .parse()
        .unwrap();
    let path = cylinder
        .homotopy(("p", &[1, 1]), ("s", &[1, 1]))
        .unwrap()
        .unwrap();
    assert_eq!(path.len(), 2);
    assert_eq!(
        cylinder
            .homotopy(("p", &[1, 1]), ("lonely", &[1, 1]))
            .unwrap(),
        None
    );
    assert_eq!(
        cylinder.homotopy(("p", &[]), ("lonely", &[])).unwrap(),
        None
    );
}

/// Where each of the generators a, b and c leads from each vertex. The generator c commutes with the
/// others, and the complex is a graph labelled by a and b, times one labelled by c.
struct Product(Vec<[Option<usize>; 3]>);

impl Product {
    fn random(rng: &mut ChaCha8Rng) -> Self {
        let [a, b, c] = [3, 3, 2].map(|size| {
            let mut images: Vec<usize> = (0..size).collect();
            images.shuffle(rng);
            let partial = images
                .into_iter()
                .map(|v| rng.random_bool(0.85).then_some(v));
            partial.collect::<Vec<_>>()
        });
        let steps = |v: usize| {
            let [left, right] = [v / 2, v % 2];
            let across = |image: Option<usize>| image.map(|to| 2 * to + right);
            [
                across(a[left]),
                across(b[left]),
                c[right].map(|to| 2 * left + to),
            ]
        };
        Self((0..6).map(steps).collect())
    }

    fn text(&self) -> String {
        let mut text =
            "generators: a b c\nnoncommute: a b\nvertices: 0 1 2 3 4 5\nedges:".to_owned();
        for (from, steps) in self.0.iter().enumerate() {
            for (label, to) in ["a", "b", "c"].iter().zip(steps) {
                text.extend(to.map(|to| format!("{from} {label} {to}\n")));
            }
        }
        text
    }

    fn walk(&self, start: usize, word: &[i32]) -> Option<usize> {
        word.iter().try_fold(start, |vertex, &letter| {
            let label = letter.unsigned_abs() as usize - 1;
            match letter > 0 {
                true => self.0[vertex][label],
                false => self.0.iter().position(|steps| steps[label] == Some(vertex)),
            }
        })
    }

    /// The least loop that cancellations, commutations, based cyclings and parallel transports give.
    fn least_loop(&self, base: usize, word: &[i32]) -> (usize, Vec<i32>) {
        let commute = |a: i32, b: i32| a.abs() == 3 || b.abs() == 3 || a.abs() == b.abs();
        let mut seen = BTreeSet::from([(base, word.to_vec())]);
        let mut pending = vec![(base, word.to_vec())];
        while let Some((base, word)) = pending.pop() {
            let mut next = Vec::new();
            for at in 1..word.len() {
                let (a, b) = (word[at - 1], word[at]);
                if a == -b {
                    return self.least_loop(base, &[&word[..at - 1], &word[at + 1..]].concat());
                }
                if commute(a, b) {
                    next.push((base, [&word[..at - 1], &[b, a], &word[at + 1..]].concat()));
                }
            }
            if let Some((first, rest)) = word.split_first() {
                next.push((
                    self.walk(base, &[*first]).unwrap(),
                    [rest, &[*first]].concat(),
                ));
            }
            for a in [1, 2, 3, -1, -2, -3] {
                if word.iter().all(|&b| commute(a, b) && a.abs() != b.abs()) {
                    next.extend(self.walk(base, &[a]).map(|to| (to, word.clone())));
                }
            }
            pending.extend(next.into_iter().filter(|found| seen.insert(found.clone())));
        }
        seen.pop_first().unwrap()
    }
}

#[test]
fn brute_force_agrees_on_random_products_of_graphs() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let (mut homotopic, mut only_conjugate) = (0, 0);
    for _ in 0..1500 {
        let product = Product::random(&mut rng);
        let complex: CubeComplex = product.text().parse().unwrap();
        let length = rng.random_range(0..=3);
        let x = random_word(&mut rng, 3, length).repeat(rng.random_range(1..=3));
        let y = conjugated(&x, &random_word(&mut rng, 3, 2));
        let (from, closed) = (rng.random_range(0..6), |v, w| product.walk(v, w) == Some(v));
        for to in (0..6).filter(|&to| closed(from, &x) && closed(to, &y)) {
            let found = complex.homotopy((&from.to_string(), &x), (&to.to_string(), &y));
            let expected = product.least_loop(from, &x) == product.least_loop(to, &y);
            let found = found.unwrap();
            assert_eq!(
                found.is_some(),
                expected,
                "{}{from} {x:?} {to} {y:?}",
                product.text()
            );
            if let Some(path) = found {
                assert_eq!(product.walk(from, &path), Some(to));
                assert!(complex.group().equal(&conjugated(&x, &path), &y).unwrap());
            }
            homotopic += usize::from(expected);
            only_conjugate += usize::from(!expected);
        }
    }
    assert!(
        homotopic > 500 && only_conjugate > 500,
        "{homotopic} {only_conjugate}"
    );
}

#[test]
fn a_failed_hypothesis_is_named_with_its_vertex() {
    let with = |edges: &str| {
        format!("generators: a b\ncommute: a b\nvertices: p q r s t\nedges: {edges}")
            .parse::<CubeComplex>()
    };
    assert!(with("p a q, p b r, q b s, r a s").is_ok());
    for (edges, expected) in [
        (
            "p a q\n p a r",
            "line 5: injectivity fails at the vertex `p`",
        ),
        ("p a r, q a r", "vertex `r`: a second edge `a` ends there"),
        ("p a q, q b r", "convexity fails at the vertex `q`"),
        (
            "p a q, p b r, q b s, r a t",
            "convexity fails at the vertex `p`",
        ),
        ("p a u", "line 4: unknown vertex `u`"),
        ("p c q", "line 4: unknown generator `c`"),
        ("p q", "line 4: expected an edge"),
    ] {
        assert_refused(with(edges), expected);
    }
    assert_refused("generators: a".parse::<CubeComplex>(), "`vertices:");
}

#[test]
fn a_word_that_is_no_loop_is_refused_with_its_place() {
    let complex: CubeComplex = FIGURE_7.parse().unwrap();
    let against = |base, word: &[i32]| complex.homotopy(("x1", &[1]), (base, word));
    assert_refused(
        against("x1", &[1, 2, 2]),
        "second loop leaves the complex at letter 3: no edge `a2` starts at the vertex `x2`",
    );
    assert_refused(against("x1", &[2]), "starts at `x1` and ends at `x2`");
    assert_refused(against("x3", &[]), "unknown vertex `x3`");
    assert_refused(against("x1", &[3]), "generators 1 to 2");
}
