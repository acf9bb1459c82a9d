use std::collections::HashSet;

use super::{Type, longest_word, select};
use crate::structure::backend::Backend;
use crate::structure::laws::{Bare, transcript};
use crate::structure::{Garside, Visitor};
use crate::summit::tests::check_arrows;
use crate::{Element, Group, Random, Structure};

/// The transcript of a kernel, its codes, and its words.
pub(crate) struct Transcript(pub(crate) usize);

impl Visitor for Transcript {
    type Output = (Vec<Vec<usize>>, Vec<u64>, Vec<i32>);

    fn visit<G: Garside>(self, g: G) -> Self::Output {
        let (mut codes, mut words, mut s) = (Vec::new(), Vec::new(), g.identity());
        let word = Random::new(1).word(g.generators(), 60 * g.generators().min(1));
        g.factorize(&word.unwrap(), &mut |mut next, _| {
            g.local_sliding(&mut s, &mut next);
            let mut code = vec![u64::MAX; g.packed_words()];
            g.pack(&s, &mut code);
            codes.extend(code);
            g.spell(&s, &mut words);
        });
        (transcript(&g, self.0), codes, words)
    }
}

/// Holds every override of a kernel against the default that uses only division by atoms.
pub(crate) fn check_against_defaults<G: Garside>(g: G) {
    assert_eq!(transcript(&g, 25), transcript(&Bare(g), 25));
}

/// Visits the simple elements, and counts them.
pub(crate) struct Count;

impl Visitor for Count {
    type Output = usize;

    fn visit<G: Garside>(self, g: G) -> usize {
        let (mut seen, mut waiting) = (HashSet::from([g.delta()]), vec![g.delta()]);
        while let Some(s) = waiting.pop() {
            let suffixes = (0..g.atoms()).filter_map(|atom| g.divide_left(atom, &s));
            waiting.extend(suffixes.filter(|suffix| seen.insert(suffix.clone())));
        }
        seen.len()
    }
}

pub(crate) fn diagram(name: &str) -> Type {
    name.parse().unwrap()
}

pub(crate) fn artin(name: &str, structure: Structure) -> Group {
    Group::named(&format!("artin:{name}"), structure).unwrap()
}

/// Every exceptional type, and both sides of every width of the kernels.
pub(crate) const TYPES: [&str; 24] = [
    "B2", "B3", "B8", "B9", "B11", "B12", "B16", "D4", "D5", "D11", "D12", "D17", "E6", "E7", "E8",
    "F4", "H3", "H4", "I2(3)", "I2(8)", "I2(17)", "I2(33)", "I2(127)", "I2(128)",
];

#[test]
fn the_simple_elements_are_as_many_as_the_coxeter_group_has() {
    let orders = [
        ("A4", 120),
        ("B2", 8),
        ("B5", 3840),
        ("D4", 192),
        ("D6", 23040),
        ("E6", 51840),
        ("F4", 1152),
        ("H3", 120),
        ("H4", 14400),
        ("I2(7)", 14),
        ("I2(128)", 256),
    ];
    for (name, order) in orders {
        assert_eq!(select(diagram(name), Backend::Avx512, Count), order);
    }
}

#[test]
fn every_kernel_agrees_with_the_portable_one() {
    for name in TYPES.into_iter().chain(["B32", "D33", "B64"]) {
        let rounds = if diagram(name).rank() < 20 { 25 } else { 4 };
        let [portable, others @ ..] = [Backend::Portable, Backend::Avx2, Backend::Avx512]
            .map(|backend| select(diagram(name), backend, Transcript(rounds)));
        assert!(others.iter().all(|other| *other == portable), "{name}");
    }
}

#[test]
fn the_portable_kernel_agrees_with_the_generic_algorithms() {
    for kind in ["B3", "B4", "D4", "D5", "F4", "H3", "I2(5)", "I2(6)"].map(diagram) {
        let tables = super::action::generators(kind);
        check_against_defaults(super::Kernel::<super::rows::Bytes>::new(kind, &tables));
    }
}

#[test]
fn the_relations_hold_and_no_shorter_ones() {
    for name in TYPES.into_iter().chain(["A1", "A5", "A16"]) {
        for structure in [Structure::Classical, Structure::Dual] {
            let (kind, group) = (diagram(name), artin(name, structure));
            for (s, t) in (1..=kind.rank()).flat_map(|s| (1..s).map(move |t| (s, t))) {
                let side = |pair: [usize; 2], length: usize| {
                    let word: Vec<i32> = (0..length).map(|i| pair[i % 2] as i32).collect();
                    group.element(&word).unwrap()
                };
                let least = (1..200).find(|&m| side([s, t], m) == side([t, s], m));
                assert_eq!(least, Some(kind.bond(s - 1, t - 1)), "{group:?}");
                assert_eq!(group.commute(s, t), least == Some(2));
            }
        }
    }
}

#[test]
fn both_garside_elements_read_the_same_in_both_structures() {
    for name in TYPES.into_iter().chain(["A1", "A2", "A7", "A16", "A70"]) {
        let kind = diagram(name);
        let rotation: Vec<i32> = (1..=kind.rank() as i32).rev().collect();
        for structure in [Structure::Classical, Structure::Dual] {
            let group = artin(name, structure);
            for (symbol, word) in [("Δ", longest_word(kind)), ("δ", rotation.clone())] {
                for power in [1, 2, -3, 37] {
                    assert_eq!(
                        group.parse(&format!("{symbol}^{power}")).unwrap(),
                        group.element(&word).unwrap().pow(power).unwrap(),
                        "{symbol}^{power} in {group:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn generators_are_conjugate_exactly_within_their_classes() {
    for name in ["A3", "B2", "B4", "D5", "E6", "F4", "H4", "I2(5)", "I2(6)"] {
        let group = artin(name, Structure::Classical);
        let (classes, atoms) = (group.generator_classes().unwrap(), generators(&group));
        for (s, class) in atoms.iter().zip(&classes) {
            let set = crate::enumerate(s, crate::Set::Sss, &crate::Options::new()).unwrap();
            for (t, other) in atoms.iter().zip(&classes) {
                assert_eq!(set.contains(t).unwrap(), class == other, "{name}");
            }
        }
    }
}

fn generators(group: &Group) -> Vec<Element> {
    let letters = 1..=group.generators() as i32;
    letters.map(|s| group.element(&[s]).unwrap()).collect()
}

#[test]
fn fast_arrows_are_those_of_the_plain_algorithm() {
    for name in ["B3", "B10", "D5", "E6", "E7", "E8", "F4", "H4", "I2(9)"] {
        let group = artin(name, Structure::Classical);
        check_arrows(&group, &generators(&group), 14);
    }
}

#[test]
fn names_are_read_or_refused() {
    for (text, name) in [(" d_5", "D5"), ("i2(7)", "I2(7)"), ("G2", "I2(6)")] {
        assert_eq!(diagram(text).to_string(), name);
    }
    for text in [
        "", "A0", "B1", "D3", "E9", "F5", "H2", "I2(2)", "I2(7", "é", "B+3",
    ] {
        let error = text.parse::<Type>().unwrap_err();
        assert!(matches!(error, crate::Error::Input(_)), "{text}");
    }
    for text in ["B65", "I2(129)", "D99999999999999999999999", "A8192"] {
        let error = format!("artin:{text}").parse::<Group>().unwrap_err();
        assert!(matches!(error, crate::Error::Limit(_)), "{text}");
    }
}
