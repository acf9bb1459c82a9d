//! Braids whose sets are known from Birman, Gebhardt and González-Meneses, *Conjugacy in Garside
//! groups* II and III.

use std::collections::HashSet;

use garside::{Element, Group, Options, Set, SummitSet, conjugate, enumerate};

use crate::common::{delta, epsilon, rigid};

fn visit(x: &Element, set: Set) -> SummitSet {
    enumerate(x, set, &Options::new()).unwrap()
}

fn size(strands: usize, word: &[i32], set: Set) -> u64 {
    visit(&Group::braid(strands).unwrap().element(word).unwrap(), set).size()
}

#[test]
fn periodic_families() {
    for n in 3..=17 {
        assert_eq!(size(n, &delta(n), Set::Uss), 1 << (n - 2));
        assert_eq!(size(n, &epsilon(n), Set::Uss), (n as u64 - 2) << (n - 3));
    }
    for n in [10, 12, 14] {
        assert_eq!(size(n, &delta(n), Set::Sc), (1 << (n - 2)) - 2);
    }
}

#[test]
fn rigid_family() {
    for n in 5..=12 {
        let expected = [2, 4][n % 2] * 3_u64.pow(n as u32 - 3);
        assert_eq!(
            [Set::Uss, Set::Sc].map(|set| size(n, &rigid(n), set)),
            [expected; 2]
        );
    }
}

#[test]
fn the_braids_e_and_f() {
    let e = "2 1 7 6 5 4 3 8 7 11 10 1 2 3 2 1 4 3 10 1 3 4 10 1 10 1 10 9 8 7 11 1 2 7 11";
    let f = "3 2 1 4 6 8 7 6 9 10 11 10 1 2 4 3 2 1 5 7 10 11 10 3 5 7 10 11 10 3 5 7 6 8 10 11";
    for (word, elements, orbits) in [(e, 264, 44), (f, 232, 58)] {
        let uss = visit(&Group::braid(12).unwrap().parse(word).unwrap(), Set::Uss);
        let (mut seen, mut found) = (HashSet::new(), 0);
        for y in uss.elements() {
            let mut y = y.unwrap();
            found += usize::from(!seen.contains(&y));
            while seen.insert(y.clone()) {
                y = y.cycling();
            }
        }
        assert_eq!(
            (uss.size(), seen.len(), found),
            (elements, elements as usize, orbits)
        );
    }
}

#[test]
fn powers_of_delta_and_their_conjugates() {
    for strands in [1, 2, 3, 4, 5, 16, 17, 70, 130] {
        let group = Group::braid(strands).unwrap();
        let c = group.element(&rigid(strands)).unwrap();
        for power in [0, 1, 2, -3, 1_000_000_001] {
            let x = group.delta_power(power).unwrap();
            let y = x.conjugated_by(&c).unwrap();
            // The arrows are the least simple elements that τ^power fixes.
            let arrows = if power % 2 == 0 {
                strands - 1
            } else {
                strands / 2
            };
            for set in [Set::Sc, Set::Uss, Set::Sss] {
                let found = visit(&y, set);
                assert_eq!((found.size(), found.arrows()), (1, arrows as u64));
                assert_eq!(
                    found.elements_with_conjugators().next().unwrap().unwrap().0,
                    x
                );
            }
            assert!(
                conjugate(&y, &x, &Options::new().filters(false))
                    .unwrap()
                    .is_conjugate()
            );
        }
    }
}

#[test]
fn a_generator_on_many_strands() {
    assert_eq!(size(140, &[70], Set::Sc), 139);
    let group = Group::braid(Group::MAX_STRANDS).unwrap();
    let x = group.element(&[8191, -8190, 1, 8190]).unwrap();
    assert_eq!(x, group.element(&[1, 8191]).unwrap());
}
