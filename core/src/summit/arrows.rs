//! The arrows at a vertex: Algorithm 2 of the sliding paper, for all three sets.
//!
//! For each atom a there is a least conjugator c(a) ≽ a into the set, and the arrows are the minimal
//! ones among them. c(a) is kept when none of its other prefixes is a later atom or an atom whose
//! conjugator has been kept. That test holds for every prefix of c(a), so it is applied while c(a)
//! grows, and most atoms are dropped after a single pass.

use super::atoms::{AtomSet, Bits};
use super::circuit::Circuit;
use super::colour::Colours;
use super::periodic;
use super::rho::{RequiredPrefixes, rho};
use super::shape::{Operation, Shape};
use crate::form::{NormalForm, conjugate_in_summit, preferred_prefix};
use crate::structure::{Garside, accelerated};
use crate::watch::{need, spend_if_long};

/// The arrows at one vertex. The buffers are reused from one vertex to the next.
pub(super) struct VertexArrows<S> {
    shape: Shape,
    /// Which arrows to compute. Those of a periodic element have both colours.
    pub(super) colours: Colours,
    /// The vertex y.
    pub(super) vertex: NormalForm<S>,
    /// The conjugator of each arrow.
    pub(super) labels: Vec<S>,
    /// Whether the atoms that evidently commute with y are wanted. If not, these loops are only counted.
    /// Most arrows of a sparse braid are such, and a power of Δ can have half a million.
    pub(super) keeps_loops: bool,
    pub(super) loops: usize,
    /// What the user of the arrows keeps for each, in bytes.
    pub(super) arrow_bytes: usize,
    /// The factors of the end of each arrow, one end after another.
    pub(super) targets: Vec<S>,
    inverse: NormalForm<S>,
    forbidden: AtomSet,
    /// What y and y⁻¹ require of the atoms of the current block.
    required: [RequiredPrefixes<S>; 2],
    circuit: Circuit<S>,
}

impl<S: Clone + Eq> VertexArrows<S> {
    pub(super) fn new(shape: Shape, tau_order: usize, vertex: NormalForm<S>) -> Self {
        let operation = match shape {
            Shape::Circuits(operation) => operation,
            _ => Operation::Sliding,
        };
        Self {
            shape,
            colours: Colours::All,
            vertex,
            labels: Vec::new(),
            keeps_loops: true,
            loops: 0,
            arrow_bytes: 0,
            targets: Vec::new(),
            inverse: NormalForm::delta_power(0),
            forbidden: AtomSet::default(),
            required: [RequiredPrefixes::new(), RequiredPrefixes::new()],
            circuit: Circuit::new(operation, tau_order),
        }
    }

    /// Computes the arrows at `self.vertex`. Returns false if `stopped` cut that short.
    #[inline(always)]
    pub(super) fn compute<G: Garside<Simple = S>>(
        &mut self,
        g: &G,
        stopped: &dyn Fn() -> bool,
    ) -> bool {
        self.labels.clear();
        self.targets.clear();
        self.loops = 0;
        if self.shape != Shape::Periodic {
            return self.by_rho(g, stopped);
        }
        let (x, inf) = (&self.vertex.factors[0], self.vertex.inf);
        for block in 0..g.atoms().div_ceil(64) {
            for bit in periodic::atoms(g, x, inf, block) {
                let atom = g.atom(64 * block + bit);
                self.targets.push(periodic::conjugate(g, x, inf, &atom));
                self.labels.push(atom);
            }
            self.check_room(g);
        }
        true
    }

    /// Refuses to go on once the arrows have outgrown the memory.
    #[inline(always)]
    fn check_room<G: Garside<Simple = S>>(&self, g: &G) {
        let ends = 2 * (self.vertex.factors.len() + 1) * g.simple_bytes();
        need(self.labels.len() + 2, ends + self.arrow_bytes);
    }

    /// The same for fresh buffers, and any shape but the periodic one.
    #[inline(never)]
    pub(super) fn by_rho<G: Garside<Simple = S>>(
        &mut self,
        g: &G,
        stopped: &dyn Fn() -> bool,
    ) -> bool {
        accelerated!(g, {
            self.vertex.invert_into(g, &mut self.inverse);
            if let Shape::Circuits(_) = self.shape {
                self.circuit.walk(g, &self.vertex);
            }
            let blocks = g.atoms().div_ceil(64);
            self.forbidden.0.clear();
            self.forbidden.0.resize(blocks, u64::MAX);
            for block in 0..blocks {
                let (candidates, black, grey) = self.prepare(g, block, stopped);
                for bit in Bits(candidates) {
                    if stopped() {
                        return false;
                    }
                    spend_if_long(blocks);
                    self.forbidden.0[block] ^= 1 << bit;
                    let colours = (black >> bit & 1 == 1, grey >> bit & 1 == 1);
                    if let Some(label) = self.arrow(g, 64 * block + bit, colours) {
                        match self.keeps_loops || !self.vertex.factors.is_empty() {
                            true => self.labels.push(label),
                            false => self.loops += 1,
                        }
                        self.check_room(g);
                        self.forbidden.0[block] ^= 1 << bit;
                    }
                }
            }
            true
        })
    }

    /// Computes the prefixes required of the atoms of a block that may start an arrow. Returns those atoms,
    /// and the black and the grey ones.
    #[inline(always)]
    fn prepare<G: Garside<Simple = S>>(
        &mut self,
        g: &G,
        block: usize,
        stopped: &dyn Fn() -> bool,
    ) -> (u64, u64, u64) {
        // Every arrow is a prefix of ι(y) or of ι(y⁻¹) (USS paper, Corollary 2.7, whose proof holds
        // in all three sets). At a power of Δ, any atom can start one.
        let (y, inverse) = (&self.vertex, &self.inverse);
        let (mut black, mut grey) = (0, 0);
        let mut all = u64::MAX >> (64 * block + 64).saturating_sub(g.atoms());
        if let (Some(x), Some(z)) = (y.factors.first(), inverse.factors.first()) {
            (black, grey) = (g.prefix_atoms(x, block), g.prefix_atoms(z, block));
            all = black | grey;
        }
        let mut candidates = self.colours.choose(black, grey, all);
        if !self.keeps_loops && !y.factors.is_empty() {
            // Such an atom is its own conjugator, and stays forbidden as those of kept arrows do.
            let loops = candidates & g.commuting_atoms(&y.factors, y.inf, block);
            self.loops += loops.count_ones() as usize;
            candidates ^= loops;
        }
        // ρ of a prefix of ι(y) stays one, so y requires nothing of it. Likewise for y⁻¹.
        self.required[0].compute(g, y, block, candidates & !black, stopped);
        self.required[1].compute(g, inverse, block, candidates & black & !grey, stopped);
        (candidates, black, grey)
    }

    /// c(atom), unless it has a forbidden prefix. Appends the end of the arrow to `self.targets`.
    #[inline(always)]
    fn arrow<G: Garside<Simple = S>>(
        &mut self,
        g: &G,
        atom: usize,
        (black, grey): (bool, bool),
    ) -> Option<S> {
        let (y, side) = (
            &self.vertex,
            if black { &self.inverse } else { &self.vertex },
        );
        let mut t = g.atom(atom);
        let start = self.targets.len();
        let mut conjugated = false;
        if let Some(needed) = self.required[usize::from(black)].on(atom % 64) {
            // Trying the conjugation takes only shallow meets, and its result is needed anyway.
            let hopeful = !y.factors.is_empty() && !matches!(self.shape, Shape::Circuits(_));
            let targets = &mut self.targets;
            let suffices = |t: &S| {
                if hopeful {
                    targets.extend_from_slice(&y.factors);
                    conjugated = conjugate_in_summit(g, &mut targets[start..], y.inf, t, black);
                    targets.truncate(if conjugated { usize::MAX } else { start });
                }
                conjugated
            };
            t = rho(g, side, t, needed.clone(), &self.forbidden, suffices)?;
        }
        if let Shape::Circuits(operation) = self.shape {
            let divides_step = black && (grey || operation == Operation::Cycling);
            t = self.circuit.least_conjugator(g, atom, t, divides_step)?;
            if self.forbidden.divides(g, &t) {
                return None;
            }
        }
        if y.factors.is_empty() {
            return Some(t);
        }
        if !conjugated {
            self.targets.extend_from_slice(&y.factors);
            conjugate_in_summit(g, &mut self.targets[start..], y.inf, &t, true);
        }
        let target = &mut self.targets[start..];
        while self.shape == Shape::Rigid {
            let prefix = preferred_prefix(g, target, y.inf);
            if g.is_identity(&prefix) {
                break;
            }
            t = g.product(&t, &prefix);
            if self.forbidden.divides(g, &t) {
                self.targets.truncate(start);
                return None;
            }
            conjugate_in_summit(g, target, y.inf, &prefix, true);
        }
        Some(t)
    }
}
