//! Transports and pullbacks round the circuit of a vertex, under cycling or under sliding.
//!
//! The conjugators into the set are those that iterated transport brings back. Let a step conjugate
//! y = x₁…xᵣΔ^p by u.
//!
//! - The transport of t is u⁻¹tv, where v is the step of t⁻¹yt.
//! - The pullback of s is ρ(τ⁻¹(∂u\s) ∨ τ^p(u⁻¹x₁…xᵣ\s)). Under sliding the join has a third term,
//!   which is the second with y⁻¹ in place of y. Without ρ it is still the least element whose
//!   transport starts with s, so a chain of pullbacks needs ρ only at its end.
//!
//! A circuit counts as closed when it reaches a τ-image of its start. The twist is then undone.

use super::atoms::AtomSet;
use super::closure::{close, demand};
use super::shape::Step;
use crate::element::form::{Form, conjugate_in_summit};
use crate::structure::{Garside, accelerated};

/// An element y of the circuit.
struct Station<S> {
    /// y and y⁻¹.
    sides: [Form<S>; 2],
    /// The conjugator u from y to the next station.
    step: S,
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
    tau_order: usize,
    stations: Vec<Station<S>>,
    length: usize,
    /// The power of τ that takes the first station to the successor of the last.
    twist: i64,
    walker: Form<S>,
    transports: Vec<S>,
    pullbacks: Vec<S>,
    /// The conjugators at the first station that are known to lead into the set, each with a number
    /// for its cycle under transport.
    known: Vec<(S, usize)>,
}

/// Appends t to a trajectory round a circuit of `length` stations. Returns the period if t has been
/// at this station before.
#[inline(always)]
fn record<S: Clone + Eq>(trajectory: &mut Vec<S>, t: &S, length: usize) -> Option<usize> {
    let mut period = length;
    while period <= trajectory.len() && trajectory[trajectory.len() - period] != *t {
        period += length;
    }
    let found = period <= trajectory.len();
    trajectory.push(t.clone());
    found.then_some(period)
}

impl<S: Clone + Eq> Circuit<S> {
    pub(super) fn new(step: Step, tau_order: usize) -> Self {
        Self {
            step,
            tau_order,
            stations: Vec::new(),
            length: 0,
            twist: 0,
            walker: Form::delta_power(0),
            transports: Vec::new(),
            pullbacks: Vec::new(),
            known: Vec::new(),
        }
    }

    /// Applies a step to `self.walker`, and returns its conjugator.
    #[inline(always)]
    fn advance<G: Garside<Simple = S>>(&mut self, g: &G) -> S {
        let u = match self.step {
            Step::Cycling => self.walker.factors[0].clone(),
            Step::Sliding => self.walker.preferred_prefix(g),
        };
        self.walker.cycle_by(g, &u);
        u
    }

    /// Walks the circuit through y, which must lie on one.
    pub(super) fn walk<G: Garside<Simple = S>>(&mut self, g: &G, y: &Form<S>) {
        accelerated!(g, {
            self.walker.clone_from(y);
            self.known.clear();
            self.length = 0;
            loop {
                if self.length == self.stations.len() {
                    self.stations.push(Station {
                        sides: [Form::delta_power(0), Form::delta_power(0)],
                        step: g.identity(),
                    });
                }
                let [here, inverse] = &mut self.stations[self.length].sides;
                here.clone_from(&self.walker);
                here.invert_into(g, inverse);
                self.stations[self.length].step = self.advance(g);
                self.length += 1;
                'twists: for twist in 0..self.tau_order as i64 {
                    for (factor, reached) in y.factors.iter().zip(&self.walker.factors) {
                        if g.tau(factor, twist) != *reached {
                            continue 'twists;
                        }
                    }
                    self.twist = twist;
                    return;
                }
            }
        })
    }

    /// Steps 3(c) to 3(e) of Algorithm 2 of the sliding paper. Given t = ρ(atom), returns the least
    /// conjugator into the set that starts with the atom. `None` proves that it is decomposable.
    ///
    /// Only an atom that `divides_step`, the conjugator of the first step, can need pullbacks
    /// (Corollary 3.9). Any number of them will do after which the transports do not become trivial
    /// (Lemma 3.6), so transports are tried now and then before the pullbacks repeat.
    pub(super) fn least_conjugator<G: Garside<Simple = S>>(
        &mut self,
        g: &G,
        atom: usize,
        t: &S,
        divides_step: bool,
    ) -> Option<S> {
        let (mut s, mut station, mut repeated) = (t.clone(), 0, !divides_step);
        self.pullbacks.clear();
        self.pullbacks.push(s.clone());
        loop {
            match self.transport_limit(g, atom, station, s) {
                Limit::Cycle(found) => return found,
                Limit::Trivial if repeated => return None,
                Limit::Trivial => (s, station, repeated) = self.pull_back(g, station),
            }
        }
    }

    /// Extends the chain of pullbacks, which has reached `station`, to three times its length or
    /// until it repeats. Returns its end, the station there and whether it has repeated.
    fn pull_back<G: Garside<Simple = S>>(&mut self, g: &G, mut station: usize) -> (S, usize, bool) {
        accelerated!(g, {
            let mut s = self.pullbacks[self.pullbacks.len() - 1].clone();
            let mut repeated = false;
            for _ in 0..2 * self.pullbacks.len() {
                if station == 0 {
                    (station, s) = (self.length, g.tau(&s, self.twist));
                }
                station -= 1;
                s = self.stations[station].pullback(g, self.step, &s);
                repeated = record(&mut self.pullbacks, &s, self.length).is_some();
                if repeated {
                    break;
                }
            }
            // s divides the step, and so ι(y). Under sliding it divides ι(y⁻¹) as well.
            let inverse = &self.stations[station].sides[1];
            if self.step == Step::Cycling
                && let Some(needed) = demand(g, &inverse.factors, inverse.inf, s.clone())
                && let Some(closed) =
                    close(g, inverse, s.clone(), needed, &AtomSet::default(), |_| {
                        false
                    })
            {
                s = closed;
            }
            (s, station, repeated)
        })
    }

    /// Transports t from `station` on, until it becomes trivial or repeats.
    fn transport_limit<G: Garside<Simple = S>>(
        &mut self,
        g: &G,
        atom: usize,
        mut station: usize,
        mut t: S,
    ) -> Limit<S> {
        accelerated!(g, {
            self.transports.clear();
            let cycle = 'search: loop {
                if station == 0 {
                    for (known, cycle) in &self.known {
                        if *known == t {
                            break 'search *cycle;
                        }
                    }
                }
                if let Some(period) = record(&mut self.transports, &t, self.length) {
                    let (cycle, last) = (self.known.len(), self.transports.len() - 1 - station);
                    for back in (0..period).step_by(self.length) {
                        self.known
                            .push((self.transports[last - back].clone(), cycle));
                    }
                    break cycle;
                }
                if self.transports.len() == 1 {
                    self.walker.clone_from(&self.stations[station].sides[0]);
                    conjugate_in_summit(g, &mut self.walker.factors, self.walker.inf, &t, true);
                }
                let v = self.advance(g);
                t = g.detour(&self.stations[station].step, &t, &v);
                if g.is_identity(&t) {
                    return Limit::Trivial;
                }
                station += 1;
                if station == self.length {
                    (station, t) = (0, g.tau(&t, -self.twist));
                    self.walker.twist(g, -self.twist);
                }
            };
            for (t, other) in &self.known[cycle..] {
                if *other == cycle && g.prefix_atoms(t, atom / 64) >> (atom % 64) & 1 == 1 {
                    return Limit::Cycle(Some(t.clone()));
                }
            }
            Limit::Cycle(None)
        })
    }
}

impl<S: Clone + Eq> Station<S> {
    /// The pullback to this station, without ρ, of a conjugator at the next.
    #[inline(always)]
    fn pullback<G: Garside<Simple = S>>(&self, g: &G, step: Step, s: &S) -> S {
        let mut t = g.tau(&g.under(&g.right_complement(&self.step), s), -1);
        for side in &self.sides[..if step == Step::Cycling { 1 } else { 2 }] {
            let first = g.left_quotient(&self.step, &side.factors[0]);
            let rest = if g.is_identity(&first) {
                s.clone()
            } else {
                g.under(&first, s)
            };
            if let Some(needed) = demand(g, &side.factors[1..], side.inf, rest)
                && needed != t
            {
                t = if g.is_identity(&t) {
                    needed
                } else {
                    g.join(&t, &needed)
                };
            }
        }
        t
    }
}
