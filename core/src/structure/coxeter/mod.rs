//! Finite Coxeter groups, and the classical structure of their Artin groups.
//!
//! Everything is exact, and no table runs over the whole Coxeter group. All back ends give the same
//! results and the same codes.

mod action;
mod classical;
mod code;
mod diagram;
mod graph;
pub(super) mod layers;
mod reflections;
mod rows;
mod signed;
#[cfg(test)]
pub(crate) mod tests;

use super::Visitor;
use super::backend::Backend;
use super::product::Product;
pub use action::longest_word;
use classical::CoxeterKernel;
pub use diagram::Type;
pub use graph::Graph;
pub(super) use reflections::Reflections;

/// A word for each atom of the dual structure, in their order, for tests.
pub fn dual_atoms(kind: Type) -> Vec<Vec<i32>> {
    super::dual::select(kind, Backend::Portable, AtomWords)
}

struct AtomWords;

impl Visitor for AtomWords {
    type Output = Vec<Vec<i32>>;

    fn visit<G: super::Garside>(self, g: G) -> Self::Output {
        let spell = |atom| {
            let mut word = Vec::new();
            g.spell(&g.atom(atom), &mut word);
            word
        };
        (0..g.atoms()).map(spell).collect()
    }
}

/// Gives `visitor` the fastest classical kernel that `backend` and the processor allow.
pub(crate) fn select<V: Visitor>(kind: Type, backend: Backend, visitor: V) -> V::Output {
    select_graph(&kind.into(), backend, visitor)
}

/// The kernel for a product whose factors have too many points to share one table.
pub(super) fn factor_by_factor(graph: &Graph) -> impl super::Garside + use<> {
    let kernel =
        |&kind: &Type| CoxeterKernel::<rows::Bytes>::new(&kind.into(), &action::generators(kind));
    Product::new(graph.factors().iter().map(kernel).collect())
}

/// The same as [`select`] for a product, whose generators are numbered on through the factors.
pub(crate) fn select_graph<V: Visitor>(graph: &Graph, backend: Backend, visitor: V) -> V::Output {
    let Some(tables) = graph.tables() else {
        return visitor.visit(factor_by_factor(graph));
    };
    #[cfg(target_arch = "x86_64")]
    {
        use super::vector::{Avx2, Avx2Half, Avx512, Twice};
        match (backend.available(), tables[0].len()) {
            (Backend::Avx2 | Backend::Avx512, ..=16) => {
                return visitor.visit(CoxeterKernel::<Avx2Half>::new(graph, &tables));
            }
            (Backend::Avx2 | Backend::Avx512, ..=32) => {
                return visitor.visit(CoxeterKernel::<Avx2>::new(graph, &tables));
            }
            (Backend::Avx512, _) if graph.standard().is_some_and(Type::acts_on_roots) => {
                return visitor.visit(CoxeterKernel::<Twice<Avx512>, true>::new(graph, &tables));
            }
            (Backend::Avx2, _) if graph.standard().is_some_and(Type::acts_on_roots) => {
                return visitor.visit(CoxeterKernel::<Twice<Twice<Avx2>>, true>::new(
                    graph, &tables,
                ));
            }
            _ => {}
        }
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = backend;
    visitor.visit(CoxeterKernel::<rows::Bytes>::new(graph, &tables))
}
