//! The kernels of products, of tables and of complex braid groups.

use std::collections::HashMap;

use super::backend::Backend;
use super::coxeter::tests::{Count, diagram};
use super::coxeter::{self, Graph};
use super::laws::{Erase, Subject, check_against_defaults, check_kernels, check_results};
use super::monomial::{self, Monomials};
use super::tabulated::{NONE, Tabulated};
use super::{Garside, Visitor, dual};

fn product(names: &str) -> Graph {
    Graph::product(&names.split('x').map(diagram).collect::<Vec<_>>())
}

/// Gives the tables of a structure whose relations keep lengths.
struct Tabulate;

impl Visitor for Tabulate {
    type Output = Box<dyn Subject>;

    fn visit<G: Garside>(self, g: G) -> Self::Output {
        let (mut complements, mut numbers) = (vec![g.delta()], HashMap::new());
        let mut products = Vec::new();
        while let Some(rest) = complements.get(products.len() / g.atoms()).cloned() {
            for atom in 0..g.atoms() {
                products.push(g.divide_left(atom, &rest).map_or(NONE, |next| {
                    *numbers.entry(next).or_insert_with_key(|next| {
                        complements.push(next.clone());
                        complements.len() as u32 - 1
                    })
                }));
            }
        }
        Erase.visit(Tabulated::new(g.atoms(), &products))
    }
}

#[test]
fn tables_agree_with_the_kernels_that_fill_them() {
    // The last has too many atoms for the condensed tables, and a long Δ.
    for name in ["A1", "A5", "F4", "A2xB3", &["A1"; 15].join("x")] {
        let (graph, cap) = (product(name), Backend::Avx512);
        let kernel = coxeter::select_graph(&graph, cap, Erase);
        check_results(&[kernel, coxeter::select_graph(&graph, cap, Tabulate)], 60);
    }
    // In the last two, τ has an order of two digits.
    for graph in ["A5", "I2(127)", "I2(5)xI2(7)xA2"].map(product) {
        check_results(
            &[
                dual::select_graph(&graph, Erase),
                dual::select_graph(&graph, Tabulate),
            ],
            60,
        );
    }
}

/// In the monoid of x¹³ = y¹⁷, a long element need not have a short complement.
#[test]
fn tables_need_no_relations_that_keep_lengths() {
    let mut products = vec![1, 13];
    products.extend((1..13).flat_map(|x| [if x < 12 { x + 1 } else { 29 }, NONE]));
    products.extend((13..29).flat_map(|y| [NONE, y + 1]));
    products.extend([NONE; 2]);
    check_against_defaults(|| Tabulated::new(2, &products), 300);
}

/// There a suffix can have a longer least word than the element itself.
#[test]
fn tables_spell_every_element_of_a_torus_knot_monoid() {
    for (p, q) in [
        (2, 3),
        (3, 2),
        (5, 2),
        (17, 13),
        (300, 2),
        (2, 300),
        (200, 100),
    ] {
        let delta = p + q - 1;
        let mut products = vec![1, p];
        products.extend((1..p).flat_map(|x| [if x + 1 < p { x + 1 } else { delta }, NONE]));
        products.extend((p..delta).flat_map(|y| [NONE, y + 1]));
        products.extend([NONE; 2]);
        let g = Tabulated::new(2, &products);
        for s in 0..=delta {
            let mut word = Vec::new();
            g.spell(&s, &mut word);
            let times = |s, &letter: &i32| g.product(&s, &g.atom(letter as usize - 1));
            assert_eq!((word.iter().fold(0, times), word.len()), (s, g.length(&s)));
        }
        check_against_defaults(|| Tabulated::new(2, &products), 20);
    }
}

#[test]
fn products_have_the_same_lattice_in_every_kernel() {
    for graph in [
        "A1xA1",
        "A2xB3",
        "H3xD4xA1xI2(5)",
        "E6xF4",
        "E8xA7",
        "B30xD34",
    ]
    .map(product)
    {
        let select = |backend| coxeter::select_graph(&graph, backend, Erase);
        let mut kernels: Vec<_> = Backend::testable().into_iter().map(select).collect();
        let rounds = if graph.rank() < 20 { 20 } else { 3 };
        check_kernels(&kernels, rounds);
        kernels.push(Erase.visit(coxeter::factor_by_factor(&graph)));
        check_results(&kernels, rounds);
        check_kernels(&[dual::select_graph(&graph, Erase)], rounds);
    }
    let small = product("A2xB3");
    check_against_defaults(|| coxeter::factor_by_factor(&small), 25);
    assert_eq!(
        coxeter::select_graph(&small, Backend::Avx512, Count),
        6 * 48
    );
    assert_eq!(dual::select_graph(&small, Count), 5 * 20);
}

#[test]
fn monomial_matrices_agree_with_the_generic_algorithms() {
    for (e, n) in [
        (2, 2),
        (5, 2),
        (128, 2),
        (2, 4),
        (3, 3),
        (4, 4),
        (5, 4),
        (6, 3),
        (70, 3),
    ] {
        check_against_defaults(|| Monomials::new(e, n), 40);
        let simples: usize = (1..n).map(|j| e + 2 * j).product();
        assert_eq!(Count.visit(Monomials::new(e, n)), simples);
    }
}

#[test]
fn only_simple_matrices_have_codes() {
    let g = Monomials::new(3, 4);
    let is_code = |&word: &u64| {
        let mut again = [0];
        g.pack(&g.unpack(&[word]), &mut again);
        again == [word]
    };
    assert_eq!((0..1 << 16).filter(is_code).count(), 5 * 7 * 9);
}

#[test]
fn monomial_matrices_have_the_same_lattice_in_every_kernel() {
    for e in [2, 3, 4, 7, 60, 127, 128] {
        for n in [2, 3, 4, 5, 8, 9, 15, 16, 17, 32] {
            let select = |backend| monomial::select(e, n, backend, Erase);
            let kernels: Vec<_> = Backend::testable()
                .into_iter()
                .take(2)
                .map(select)
                .collect();
            check_kernels(&kernels, if n <= 16 { 20 } else { 3 });
        }
    }
}
