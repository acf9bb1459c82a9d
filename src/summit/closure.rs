//! The least conjugator into the super summit set above a given simple element.
//!
//! Write a\b = a⁻¹(a ∨ b). For y = x₁…xᵣΔ^p, the conjugate t⁻¹yt has infimum at least p exactly when
//! t has the prefix τ^p(x₁…xᵣ\t), which we call the *demand* of y on t. The supremum gives the same
//! condition for y⁻¹. Joining demands to t until none is new yields ρ of Proposition 3.1 of the
//! sliding paper, without right normal forms.

use crate::element::form::Form;
use crate::structure::{Garside, accelerated};

/// τ^inf(first·x₂…xᵣ\t), or `None` if that is trivial. `first` stands for the first factor of y.
#[inline(always)]
pub(super) fn demand<G: Garside>(
    g: &G,
    first: Option<&G::Simple>,
    y: &Form<G::Simple>,
    t: &G::Simple,
) -> Option<G::Simple> {
    let mut rest = t.clone();
    for (i, factor) in y.factors.iter().enumerate() {
        let factor = if i == 0 {
            first.unwrap_or(factor)
        } else {
            factor
        };
        rest = g.under(factor, &rest);
        if g.is_identity(&rest) {
            return None;
        }
    }
    Some(g.tau(&rest, y.inf))
}

/// A set of atoms, as bits.
#[derive(Default)]
pub(super) struct AtomSet(pub(super) Vec<u64>);

impl AtomSet {
    /// Whether one of the atoms is a prefix of s.
    #[inline(always)]
    pub(super) fn divides<G: Garside>(&self, g: &G, s: &G::Simple) -> bool {
        for (block, &bits) in self.0.iter().enumerate() {
            if g.prefix_atoms(s, block) & bits != 0 {
                return true;
            }
        }
        false
    }
}

/// Grows t until it meets the demands of each of `sides`. Gives up as soon as it has one of
/// `forbidden` as a prefix.
pub(super) fn close<G: Garside>(
    g: &G,
    sides: &[&Form<G::Simple>],
    t: &G::Simple,
    forbidden: &AtomSet,
) -> Option<G::Simple> {
    accelerated!(g, {
        let mut t = t.clone();
        let (mut side, mut satisfied) = (0, 0);
        while satisfied < sides.len() {
            satisfied += 1;
            if let Some(needed) = demand(g, None, sides[side], &t)
                && needed != t
            {
                if forbidden.divides(g, &needed) {
                    return None;
                }
                let growth = g.under(&t, &needed);
                if !g.is_identity(&growth) {
                    t = g.product(&t, &growth);
                    if forbidden.divides(g, &t) {
                        return None;
                    }
                    satisfied = 0;
                }
            }
            side = if side + 1 < sides.len() { side + 1 } else { 0 };
        }
        Some(t)
    })
}
