//! The boundary between generic code and the rest of the library.
//!
//! Below it, code is compiled once for each kernel. Above it, an element is a [`Packed`] normal form
//! and the group is chosen at run time.

use std::sync::{Arc, Mutex, PoisonError};

use crate::form::spelling::Spelling;
use crate::form::{NormalForm, Packed, lattice};
use crate::renumbered::Renumbered;
use crate::simple::{self, Operation};
use crate::structure::backend::Backend;
use crate::structure::coxeter::{self, Graph, Type};
use crate::structure::tabulated::Tabulated;
use crate::structure::{Garside, Visitor, accelerated, classical, dual, monomial};
use crate::summit::{self, Colours, OrbitGraph, SummitGraph, SummitKind};
use crate::watch::{need, spend, unwatched};
use crate::{Refusal, blocks};

/// Tables take the letters of a word in turn, which is faster up to this many.
const SHORT_WORD: usize = 256;

/// The most factors that room is made for before they come.
const SOME_FACTORS: usize = 30;

/// What the library needs from a Garside group. Arguments have been checked.
pub trait Engine: Send + Sync {
    /// The number of standard generators.
    fn generators(&self) -> usize;
    /// The words of one packed factor.
    fn width(&self) -> usize;
    /// The bytes of one factor, packed and unpacked together.
    fn factor_bytes(&self) -> usize;
    /// Whether words from outside are the factors of a left normal form, as all else takes for granted.
    fn is_normal_form(&self, words: &[u64]) -> bool;
    /// The number of atoms in the factors of x.
    fn atoms_in_factors(&self, x: &Packed) -> u128;
    /// The least e > 0 for which Δ^e is central.
    fn tau_order(&self) -> usize;
    /// The normal form of a word, or `None` once it has more than `max_factors` factors.
    fn element(&self, word: &[i32], max_factors: usize) -> Option<Packed>;
    /// The product, from left to right. A term may also be Δ as a single factor.
    fn product(&self, terms: &[&Packed]) -> Packed;
    /// x⁻¹.
    fn inverse(&self, x: &Packed) -> Packed;
    /// τ^power(x).
    fn tau(&self, x: &Packed, power: i64) -> Packed;
    /// a ∧ b.
    fn gcd(&self, a: &Packed, b: &Packed) -> Packed;
    /// a ∨ b.
    fn lcm(&self, a: &Packed, b: &Packed) -> Packed;
    /// ι(x) ∧ ι(x⁻¹).
    fn preferred_prefix(&self, x: &Packed) -> Packed;
    /// The conjugate by ι(x).
    fn cycling(&self, x: &Packed) -> Packed;
    /// Calls `visit` with a word for each factor of the left normal form.
    fn spell_factors(&self, x: &Packed, visit: &mut dyn FnMut(&[i32]));
    /// The same for the right normal form.
    fn spell_right_factors(&self, x: &Packed, visit: &mut dyn FnMut(&[i32]));
    /// A short word for x or, if `up_to_center`, for x times a central power of Δ.
    fn spell(&self, x: &Packed, up_to_center: bool) -> Result<Vec<i32>, Refusal>;
    /// The number of atoms that [`Engine::spell`] would write up to the center.
    fn spelling_cost(&self, x: &Packed) -> u128;
    /// An element of SC(x) and a conjugator from x to it, or `None` once `stopped` says so.
    fn slide_to_circuit(&self, x: &Packed, stopped: &dyn Fn() -> bool) -> Option<(Packed, Packed)>;
    /// The number of atoms. They need not be numbered as the generators are.
    fn atoms(&self) -> usize;
    /// The code of an atom, or else of Δ.
    fn atom_or_delta(&self, atom: Option<usize>) -> Vec<u64>;
    /// As [`Garside::prefix_atoms`], for the code of a simple element.
    fn prefix_atoms(&self, code: &[u64], block: usize) -> u64;
    /// Replaces b by the result of an operation on the codes of two simple elements.
    fn simple(&self, operation: Operation, a: &[u64], b: &mut [u64]);
    /// The graph of some arrows in the summit sets of `roots`, which lie on sliding circuits and
    /// have the same infimum and length.
    fn graph(
        self: Arc<Self>,
        set: (SummitKind, Colours),
        roots: &[&Packed],
    ) -> Box<dyn SummitGraph>;
}

/// The engine of any structure.
pub fn custom(structure: impl Garside) -> Arc<dyn Engine> {
    IntoEngine(None).visit(structure)
}

/// The fastest engine for the classical structure of a spherical Artin group.
pub fn classical(diagram: Type, backend: Backend) -> Arc<dyn Engine> {
    use Type::{A, B, D, F4, H, I2};
    type Known = ((Type, Backend), Arc<dyn Engine>);
    /// Tables take up to a millisecond to make, so they are kept.
    static SMALL: Mutex<Vec<Known>> = Mutex::new(Vec::new());
    if !matches!(diagram, A(2..=4) | B(..=4) | D(4) | F4 | H(3) | I2(_)) {
        return without_tables(diagram, backend);
    }
    let mut small = SMALL.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, engine)) = small.iter().find(|known| known.0 == (diagram, backend)) {
        return Arc::clone(engine);
    }
    let kernel = without_tables(diagram, backend);
    let tables = unwatched(|| Tabulated::of(kernel.as_ref()));
    let engine: Arc<dyn Engine> = Arc::new(Kernel {
        for_long_words: Some(kernel),
        ..Kernel::new(tables, matches!(diagram, A(_)).then_some(backend))
    });
    small.push(((diagram, backend), Arc::clone(&engine)));
    engine
}

/// The same, by the kernel of its family however small it is.
pub fn without_tables(diagram: Type, backend: Backend) -> Arc<dyn Engine> {
    match diagram {
        Type::A(rank) => classical::select(rank + 1, backend, IntoEngine(Some(backend))),
        _ => coxeter::select(diagram, backend, IntoEngine(None)),
    }
}

/// The fastest engine for its dual structure.
pub fn dual(diagram: Type, backend: Backend) -> Arc<dyn Engine> {
    dual::select(diagram, backend, IntoEngine(None))
}

/// The classical structure of a product or a renumbered type that has passed [`Graph::check`].
pub fn classical_graph(graph: &Graph, backend: Backend) -> Arc<dyn Engine> {
    let standard = match graph.factors() {
        [kind] => classical(*kind, backend),
        factors => coxeter::select_graph(&Graph::product(factors), backend, IntoEngine(None)),
    };
    Arc::new(Renumbered::new(standard, graph.standard_numbers()))
}

/// Its dual structure, whose δ has the generators in their own decreasing order.
pub fn dual_graph(graph: &Graph) -> Arc<dyn Engine> {
    dual::select_graph(graph, IntoEngine(None))
}

/// The engine of B(e,e,n), for e and n from 2 to the limits of its kernel.
pub fn complex(e: usize, n: usize, backend: Backend) -> Arc<dyn Engine> {
    monomial::select(e, n, backend, IntoEngine(None))
}

/// The engine of some tables. It is compiled here, not in the caller's crate.
#[inline(never)]
pub fn tabulated(tables: Tabulated) -> Arc<dyn Engine> {
    custom(tables)
}

/// Turns a structure into an engine. Only that of classical braids comes with its instruction set.
struct IntoEngine(Option<Backend>);

impl Visitor for IntoEngine {
    type Output = Arc<dyn Engine>;

    fn visit<G: Garside>(self, structure: G) -> Self::Output {
        Arc::new(Kernel::new(structure, self.0))
    }
}

/// A structure, with the constants that it is asked for only once.
pub(crate) struct Kernel<G> {
    pub(crate) g: G,
    pub(crate) width: usize,
    pub(crate) tau_order: usize,
    /// For classical braids, which can also be computed in bundles: the instruction set.
    pub(crate) classical: Option<Backend>,
    /// An engine with the same codes, which cuts long words into fewer factors.
    for_long_words: Option<Arc<dyn Engine>>,
}

impl<G: Garside> Kernel<G> {
    pub(crate) fn new(g: G, classical: Option<Backend>) -> Self {
        Self {
            width: g.packed_words().max(1),
            tau_order: g.tau_order(),
            g,
            classical,
            for_long_words: None,
        }
    }

    pub(crate) fn unpack(&self, x: &Packed) -> NormalForm<G::Simple> {
        need(2 * x.words.len() / self.width, self.factor_bytes());
        NormalForm::unpack(&self.g, x, self.width)
    }

    pub(crate) fn pack(&self, x: &NormalForm<G::Simple>) -> Packed {
        x.pack(&self.g, self.width)
    }

    pub(crate) fn pack_simple(&self, s: &G::Simple) -> Packed {
        let mut form = NormalForm::delta_power(0);
        form.push(&self.g, s);
        self.pack(&form)
    }
}

impl<G: Garside> Engine for Kernel<G> {
    fn generators(&self) -> usize {
        self.g.generators()
    }

    fn width(&self) -> usize {
        self.width
    }

    fn factor_bytes(&self) -> usize {
        self.g.simple_bytes() + 8 * self.width
    }

    fn is_normal_form(&self, words: &[u64]) -> bool {
        summit::stored::read_factors(self, words, true, (&mut Vec::new(), &mut Vec::new()))
    }

    fn atoms_in_factors(&self, x: &Packed) -> u128 {
        let length = |s| {
            spend(self.g.generators());
            self.g.length(s) as u128
        };
        self.unpack(x).factors.iter().map(length).sum()
    }

    fn tau_order(&self) -> usize {
        self.tau_order
    }

    fn element(&self, word: &[i32], max_factors: usize) -> Option<Packed> {
        if let Some(other) = self
            .for_long_words
            .as_ref()
            .filter(|_| word.len() > SHORT_WORD)
        {
            return other.element(word, max_factors);
        } else if let Some(backend) = self.classical
            && let Some(blocks) = blocks::split(self.g.atoms() + 1, word)
        {
            return blocks::element(self, backend, blocks, max_factors);
        }
        let (mut form, mut fits) = (NormalForm::with_room(word.len().min(SOME_FACTORS)), true);
        self.g.factorize(word, &mut |s, inverted| {
            if fits && inverted {
                form.push_inverse(&self.g, &s);
            } else if fits {
                form.push(&self.g, &s);
            }
            fits &= form.factors.len() <= max_factors;
            need(2 * form.factors.len(), self.factor_bytes());
        });
        fits.then(|| self.pack(&form))
    }

    fn product(&self, terms: &[&Packed]) -> Packed {
        let room = terms.iter().map(|term| term.words.len()).sum::<usize>();
        let mut product = NormalForm::with_room(room.min(SOME_FACTORS) + 1);
        for term in terms {
            let factors = product.factors.len() + term.words.len() / self.width;
            need(3 * factors, self.factor_bytes());
            product.append(&self.g, &self.unpack(term));
        }
        self.pack(&product)
    }

    fn inverse(&self, x: &Packed) -> Packed {
        self.pack(&self.unpack(x).inverse(&self.g))
    }

    fn tau(&self, x: &Packed, power: i64) -> Packed {
        let mut x = self.unpack(x);
        x.twist(&self.g, power);
        self.pack(&x)
    }

    fn gcd(&self, a: &Packed, b: &Packed) -> Packed {
        self.pack(&lattice::gcd(&self.g, &self.unpack(a), &self.unpack(b)))
    }

    fn lcm(&self, a: &Packed, b: &Packed) -> Packed {
        self.pack(&lattice::lcm(&self.g, &self.unpack(a), &self.unpack(b)))
    }

    fn preferred_prefix(&self, x: &Packed) -> Packed {
        let x = self.unpack(x);
        self.pack_simple(&accelerated!(self.g, x.preferred_prefix(&self.g)))
    }

    fn cycling(&self, x: &Packed) -> Packed {
        let mut x = self.unpack(x);
        if let Some(initial) = x.factors.first().cloned() {
            x.cycle_by(&self.g, &initial);
        }
        self.pack(&x)
    }

    fn spell_factors(&self, x: &Packed, visit: &mut dyn FnMut(&[i32])) {
        let (mut x, mut word) = (self.unpack(x), Vec::new());
        x.twist(&self.g, x.inf);
        for factor in &x.factors {
            word.clear();
            self.g.spell(factor, &mut word);
            spend(word.len());
            visit(&word);
        }
    }

    fn spell_right_factors(&self, x: &Packed, visit: &mut dyn FnMut(&[i32])) {
        let mut word = Vec::new();
        for factor in lattice::right_factors(&self.g, &self.unpack(x)) {
            word.clear();
            self.g.spell(&factor, &mut word);
            spend(word.len());
            visit(&word);
        }
    }

    fn spell(&self, x: &Packed, up_to_center: bool) -> Result<Vec<i32>, Refusal> {
        let x = self.unpack(x);
        Spelling::new(&self.g, &x, up_to_center.then_some(self.tau_order)).word(&self.g, &x)
    }

    fn spelling_cost(&self, x: &Packed) -> u128 {
        Spelling::new(&self.g, &self.unpack(x), Some(self.tau_order)).atoms
    }

    fn slide_to_circuit(&self, x: &Packed, stopped: &dyn Fn() -> bool) -> Option<(Packed, Packed)> {
        need(3 * x.words.len() / self.width, self.factor_bytes());
        let (y, conjugator) = summit::slide_to_circuit(&self.g, self.unpack(x), stopped)?;
        Some((self.pack(&y), self.pack(&conjugator)))
    }

    fn atoms(&self) -> usize {
        self.g.atoms()
    }

    fn atom_or_delta(&self, atom: Option<usize>) -> Vec<u64> {
        let form = NormalForm {
            inf: 0,
            factors: vec![atom.map_or_else(|| self.g.delta(), |atom| self.g.atom(atom))],
        };
        self.pack(&form).words
    }

    fn prefix_atoms(&self, code: &[u64], block: usize) -> u64 {
        accelerated!(self.g, self.g.prefix_atoms(&self.g.unpack(code), block))
    }

    fn simple(&self, operation: Operation, a: &[u64], b: &mut [u64]) {
        simple::apply(&self.g, operation, a, b);
    }

    fn graph(
        self: Arc<Self>,
        set: (SummitKind, Colours),
        roots: &[&Packed],
    ) -> Box<dyn SummitGraph> {
        Box::new(OrbitGraph::new(self, set, roots))
    }
}
