//! Transports and pullbacks round the circuit of a vertex, under cycling or under sliding.
//!
//! Both are computed on simple elements alone. Let a step conjugate y = x₁…xᵣΔ^p by u, and let α(w) be
//! the greatest simple prefix of w.
//!
//! - The transport of t is α(∂u·τ(t)) ∧ α(u⁻¹x₁…xᵣ·τ^-p(t)).
//! - The pullback of s is ρ(τ⁻¹(∂u\s) ∨ τ^p(u⁻¹x₁…xᵣ\s)).
//!
//! Under sliding, each has one more term, which is the last one with y⁻¹ in place of y.

use super::closure::{AtomSet, close, demand};
use super::shape::Step;
use crate::element::form::Form;
use crate::structure::{Garside, accelerated};

/// An element y of the circuit.
struct Station<S> {
    /// y and y⁻¹.
    sides: [Form<S>; 2],
    /// Their first factors without u.
    remainders: [S; 2],
    /// ∂u, where u conjugates y to the next station.
    complement: S,
}

/// Where iterated transport of a conjugator ends.
enum Limit<S> {
    Trivial,
    /// A cycle of conjugators, and the one among them that starts with the wanted atom.
    Cycle(Option<S>),
}

/// The circuit through a vertex. Its buffers are reused from one vertex to the next.
pub(super) struct Circuit<S> {
    step: Step,
    stations: Vec<Station<S>>,
    length: usize,
    walker: Form<S>,
    seen: Vec<S>,
}

/// α(ab).
#[inline(always)]
fn head<G: Garside>(g: &G, a: &G::Simple, b: G::Simple) -> (G::Simple, bool) {
    let (mut a, mut b) = (a.clone(), b);
    let moved = g.local_sliding(&mut a, &mut b);
    (a, moved)
}

impl<S: Clone + Eq> Circuit<S> {
    pub(super) fn new(step: Step) -> Self {
        Self {
            step,
            stations: Vec::new(),
            length: 0,
            walker: Form::delta_power(0),
            seen: Vec::new(),
        }
    }

    /// How many of y and y⁻¹ take part in the formulas.
    #[inline(always)]
    fn sides(&self) -> usize {
        match self.step {
            Step::Cycling => 1,
            Step::Sliding => 2,
        }
    }

    /// Walks the circuit through y, which must lie on one.
    pub(super) fn walk<G: Garside<Simple = S>>(&mut self, g: &G, y: &Form<S>) {
        accelerated!(g, {
            self.walker.clone_from(y);
            self.length = 0;
            loop {
                if self.length == self.stations.len() {
                    self.stations.push(Station {
                        sides: [Form::delta_power(0), Form::delta_power(0)],
                        remainders: [g.identity(), g.identity()],
                        complement: g.identity(),
                    });
                }
                let station = &mut self.stations[self.length];
                self.length += 1;
                let [here, inverse] = &mut station.sides;
                here.clone_from(&self.walker);
                here.invert_into(g, inverse);
                let u = match self.step {
                    Step::Cycling => here.factors[0].clone(),
                    Step::Sliding => {
                        let u = g.meet(&here.factors[0], &inverse.factors[0]);
                        station.remainders[1] = g.left_quotient(&u, &inverse.factors[0]);
                        u
                    }
                };
                station.remainders[0] = g.left_quotient(&u, &here.factors[0]);
                station.complement = g.right_complement(&u);
                self.walker.cycle_by(g, &u);
                if self.walker == *y {
                    break;
                }
            }
        })
    }

    /// Steps 3(c) to 3(e) of Algorithm 2 of the sliding paper. Given t = ρ(atom), returns the least
    /// conjugator into the set that starts with the atom. `None` proves that it is decomposable.
    ///
    /// Pullbacks come only after transports have failed (Lemma 3.6), and only for an atom that
    /// `divides_step`, the conjugator of the first step (Corollary 3.9).
    pub(super) fn least_conjugator<G: Garside<Simple = S>>(
        &mut self,
        g: &G,
        atom: usize,
        t: &S,
        divides_step: bool,
    ) -> Option<S> {
        let limit = match self.transport_limit(g, atom, t) {
            Limit::Trivial if divides_step => {
                let pulled = self.pullback_limit(g, t);
                self.transport_limit(g, atom, &pulled)
            }
            limit => limit,
        };
        match limit {
            Limit::Trivial => None,
            Limit::Cycle(found) => found,
        }
    }

    /// Records t, or returns when it was first recorded.
    #[inline(always)]
    fn repeats(&mut self, t: &S) -> Option<usize> {
        for (at, earlier) in self.seen.iter().enumerate() {
            if earlier == t {
                return Some(at);
            }
        }
        self.seen.push(t.clone());
        None
    }

    fn transport_limit<G: Garside<Simple = S>>(&mut self, g: &G, atom: usize, t: &S) -> Limit<S> {
        accelerated!(g, {
            let mut t = t.clone();
            self.seen.clear();
            loop {
                if let Some(first) = self.repeats(&t) {
                    for t in &self.seen[first..] {
                        if g.prefix_atoms(t, atom / 64) >> (atom % 64) & 1 == 1 {
                            return Limit::Cycle(Some(t.clone()));
                        }
                    }
                    return Limit::Cycle(None);
                }
                for station in &self.stations[..self.length] {
                    t = station.transport(g, self.sides(), &t);
                    if g.is_identity(&t) {
                        return Limit::Trivial;
                    }
                }
            }
        })
    }

    fn pullback_limit<G: Garside<Simple = S>>(&mut self, g: &G, s: &S) -> S {
        accelerated!(g, {
            let mut s = s.clone();
            self.seen.clear();
            while self.repeats(&s).is_none() {
                for station in self.stations[..self.length].iter().rev() {
                    s = station.pullback(g, self.sides(), &s);
                }
            }
            s
        })
    }
}

impl<S: Clone + Eq> Station<S> {
    #[inline(always)]
    fn transport<G: Garside<Simple = S>>(&self, g: &G, sides: usize, t: &S) -> S {
        let mut transport = head(g, &self.complement, g.tau(t, 1)).0;
        for (side, remainder) in self.sides.iter().zip(&self.remainders).take(sides) {
            let mut prefix = g.tau(t, -side.inf);
            for factor in side.factors[1..].iter().rev() {
                let moved;
                (prefix, moved) = head(g, factor, prefix);
                if !moved {
                    prefix = side.factors[1].clone();
                    break;
                }
            }
            if !g.is_identity(remainder) {
                prefix = head(g, remainder, prefix).0;
            }
            transport = g.meet(&transport, &prefix);
        }
        transport
    }

    /// The pullback to this station of a conjugator at the next.
    #[inline(always)]
    fn pullback<G: Garside<Simple = S>>(&self, g: &G, sides: usize, s: &S) -> S {
        let mut t = g.tau(&g.under(&self.complement, s), -1);
        for (side, remainder) in self.sides.iter().zip(&self.remainders).take(sides) {
            if let Some(needed) = demand(g, Some(remainder), side, s) {
                t = if g.is_identity(&t) {
                    needed
                } else {
                    g.join(&t, &needed)
                };
            }
        }
        let [y, inverse] = &self.sides;
        close(g, &[y, inverse], &t, &AtomSet::default()).unwrap_or(t)
    }
}
