use super::maps::{Narrow, Wide};
use super::{Portable, select, select_partitions, sets};
use crate::braid::dynnikov;
use crate::structure::backend::Backend;
use crate::structure::coxeter::tests::{
    Count, TYPES, Transcript, artin, check_against_defaults, diagram,
};
use crate::structure::coxeter::{Reflections, Type};
use crate::structure::{Garside, Visitor};
use crate::summit::tests::check_arrows;
use crate::{Element, Group, Options, Random, Set, Structure, Word, enumerate};

#[test]
fn the_simple_elements_are_counted_by_catalan_numbers() {
    let counts = [
        ("A1", 2),
        ("A7", 1430),
        ("B6", 924),
        ("D6", 672),
        ("E6", 833),
        ("E7", 4160),
        ("E8", 25080),
        ("F4", 105),
        ("H3", 32),
        ("H4", 280),
        ("I2(7)", 9),
        ("I2(128)", 130),
    ];
    for (name, count) in counts {
        assert_eq!(select(diagram(name), Backend::Avx512, Count), count);
    }
    for backend in [Backend::Portable, Backend::Avx512] {
        assert_eq!(select_partitions(9, backend, Count), 4862);
    }
}

#[test]
fn every_kernel_of_partitions_agrees_with_the_portable_one() {
    for strands in [1, 2, 3, 8, 17, 31, 32, 33, 63, 64, 65] {
        let rounds = if strands < 40 { 40 } else { 10 };
        let [portable, others @ ..] = [Backend::Portable, Backend::Avx2, Backend::Avx512]
            .map(|backend| select_partitions(strands, backend, Transcript(rounds)));
        assert!(others.iter().all(|other| *other == portable), "{strands}");
    }
}

#[test]
fn byte_tables_agree_with_single_atoms() {
    for kind in ["A15", "B5", "B11", "D6", "E7", "E8", "H4", "I2(128)"].map(diagram) {
        let narrow = Transcript(25).visit(sets::Kernel::<Narrow>::new(kind));
        assert!(narrow == Transcript(25).visit(sets::Kernel::<Wide>::new(kind)));
    }
    Transcript(25).visit(sets::Kernel::<Wide>::new(Type::D(13)));
}

#[test]
fn the_kernels_agree_with_the_generic_algorithms() {
    for strands in 1..=7 {
        check_against_defaults(Portable::new(strands));
    }
    for kind in ["A1", "A5", "B4", "D5", "F4", "H4", "I2(6)"].map(diagram) {
        check_against_defaults(sets::Kernel::<Narrow>::new(kind));
    }
}

/// The two kinds of kernel share no code but the cutting of words.
#[test]
fn sets_of_atoms_and_partitions_give_the_same_forms_and_sets() {
    for strands in [2, 3, 5, 8, 11, 12, 16] {
        let groups = [
            Group::dual_braid(strands).unwrap(),
            Group::new("partitions", Portable::new(strands)),
        ];
        let mut random = Random::new(strands as u64);
        for length in [0, 1, 3, 40, 300] {
            let word = random.word(strands - 1, length).unwrap();
            let [a, b] = groups.each_ref().map(|group| {
                let x = group.element(&word).unwrap();
                let small = strands < 9 || length < 2;
                let set = small.then(|| enumerate(&x, Set::Sc, &Options::new()).unwrap());
                let counts = set.map(|set| (set.size(), set.arrows()));
                (x.inf(), x.factors(), counts)
            });
            assert_eq!(a, b);
        }
    }
}

/// Dynnikov coordinates share no code with normal forms. The longest word is cut in stretches.
#[test]
fn normal_forms_are_the_braids_of_their_words() {
    for (strands, length) in [
        (3, 17000),
        (7, 900),
        (16, 500),
        (17, 500),
        (40, 400),
        (130, 200),
    ] {
        let word = Random::new(3).word(strands - 1, length).unwrap();
        let x = Group::dual_braid(strands).unwrap().element(&word).unwrap();
        let mut text = format!("delta^{}", x.inf());
        for letter in x.factors().concat() {
            text += &format!(" {letter}");
        }
        let coordinates = |word: Word| dynnikov(strands, &word).unwrap();
        let expected = coordinates(word.try_into().unwrap());
        assert_eq!(coordinates(text.parse().unwrap()), expected);
        assert_eq!(coordinates(x.word().unwrap().try_into().unwrap()), expected);
    }
}

/// The classical structure shares only the action on points with the dual one.
#[test]
fn normal_forms_are_the_elements_of_their_words() {
    for name in TYPES {
        let dual = artin(name, Structure::Dual);
        let word = Random::new(4).word(dual.generators(), 150).unwrap();
        let x = dual.element(&word).unwrap();
        let classical = dual.classical();
        let power = classical.parse(&format!("δ^{}", x.inf())).unwrap();
        let spelled = power.product(&classical.element(&x.factors().concat()).unwrap());
        assert_eq!(
            spelled.unwrap(),
            classical.element(&word).unwrap(),
            "{name}"
        );
        assert_eq!(dual.element(&x.word().unwrap()).unwrap(), x, "{name}");
        let letters: Vec<_> = word.iter().map(|&l| dual.element(&[l]).unwrap()).collect();
        assert_eq!(dual.product(&letters).unwrap(), x, "{name}");
    }
}

/// Spelling the atoms must succeed in every type, up to the limit of its rank.
#[test]
fn every_type_has_an_atom_for_each_reflection() {
    let series = (4..=20).chain([64]).flat_map(|n| [Type::B(n), Type::D(n)]);
    for kind in series
        .chain((3..=128).map(Type::I2))
        .chain((1..16).map(Type::A))
    {
        let words = Reflections::new(kind).words;
        assert_eq!(2 * words.len(), kind.rank() * kind.coxeter_number());
    }
}

/// Words for the atoms, in their order.
struct Atoms;

impl Visitor for Atoms {
    type Output = Vec<Vec<i32>>;

    fn visit<G: Garside>(self, g: G) -> Self::Output {
        let spell = |atom| {
            let mut word = Vec::new();
            g.spell(&g.atom(atom), &mut word);
            word
        };
        (0..g.atoms()).map(spell).collect()
    }
}

#[test]
fn fast_arrows_are_those_of_the_plain_algorithm() {
    let counts = [
        ("A1", 5),
        ("A2", 30),
        ("A4", 50),
        ("A6", 25),
        ("A12", 5),
        ("A16", 3),
        ("B4", 25),
        ("D5", 20),
        ("D12", 2),
        ("E6", 10),
        ("E8", 3),
        ("F4", 20),
        ("H4", 10),
        ("I2(7)", 20),
    ];
    for (name, count) in counts {
        let group = artin(name, Structure::Dual);
        let words = select(diagram(name), Backend::Portable, Atoms);
        let atoms: Vec<Element> = words.iter().map(|w| group.element(w).unwrap()).collect();
        for (letter, word) in (1..=group.generators() as i32).zip(&words) {
            assert_eq!(*word, [letter]);
        }
        check_arrows(&group, &atoms, count);
    }
}
