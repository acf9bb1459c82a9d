//! Left normal forms over any structure, and arithmetic on them.

pub(crate) mod lattice;
mod packed;
pub(crate) mod spelling;

use crate::structure::{Garside, accelerated};
use crate::watch::{spend, spend_if_long};
pub use packed::Packed;

/// The factors that are packed or unpacked between two polls.
const PART: usize = 1024;

/// The element x₁…xᵣΔ^inf, where each xᵢxᵢ₊₁ is left weighted and no xᵢ is 1 or Δ.
///
/// With Δ on the right, x₁ is the initial factor and a product on the right touches only the
/// factors that change. The left normal form Δ^inf y₁…yᵣ has yᵢ = τ^inf(xᵢ).
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct NormalForm<S> {
    pub(crate) inf: i64,
    pub(crate) factors: Vec<S>,
}

impl<S: Clone> Clone for NormalForm<S> {
    fn clone(&self) -> Self {
        Self {
            inf: self.inf,
            factors: self.factors.clone(),
        }
    }

    #[inline(always)]
    fn clone_from(&mut self, source: &Self) {
        self.inf = source.inf;
        self.factors.clone_from(&source.factors);
    }
}

impl<S: Clone + Eq> NormalForm<S> {
    pub(crate) fn delta_power(inf: i64) -> Self {
        Self {
            inf,
            factors: Vec::new(),
        }
    }

    /// The identity, with room for some factors. Growing a short list costs more than filling it.
    pub(crate) fn with_room(factors: usize) -> Self {
        Self {
            inf: 0,
            factors: Vec::with_capacity(factors),
        }
    }

    /// Reads factors of `width` words each.
    pub(crate) fn unpack<G: Garside<Simple = S>>(g: &G, packed: &Packed, width: usize) -> Self {
        let mut form = Self::with_room(packed.words.len() / width + 1);
        form.inf = packed.inf;
        for codes in packed.words.chunks(PART * width) {
            accelerated!(g, {
                for code in codes.chunks_exact(width) {
                    form.factors.push(g.unpack(code));
                }
            });
            spend(codes.len());
        }
        form
    }

    pub(crate) fn pack<G: Garside<Simple = S>>(&self, g: &G, width: usize) -> Packed {
        // Asking for zeroed memory would bypass the allocator's cache of small blocks.
        let mut words = Vec::with_capacity(self.factors.len() * width);
        for factors in self.factors.chunks(PART) {
            let start = words.len();
            words.resize(start + factors.len() * width, 0);
            let codes = &mut words[start..];
            accelerated!(g, {
                for (factor, code) in factors.iter().zip(codes.chunks_exact_mut(width)) {
                    g.pack(factor, code);
                }
            });
            spend(codes.len());
        }
        Packed {
            inf: self.inf,
            words,
        }
    }

    /// Multiplies on the right by s. Returns whether s merely became the last factor.
    pub(crate) fn push<G: Garside<Simple = S>>(&mut self, g: &G, s: &S) -> bool {
        accelerated!(g, {
            if g.is_identity(s) {
                return false;
            }
            let mut carry = g.tau(s, -self.inf);
            let x = &mut self.factors;
            let last = x.len();
            let mut at = last;
            x.push(carry.clone());
            while at > 0 && !g.is_delta(&carry) {
                let mut before = x[at - 1].clone();
                if !g.local_sliding(&mut before, &mut carry) {
                    break;
                }
                x[at] = std::mem::replace(&mut carry, before);
                at -= 1;
            }
            let full = g.is_delta(&carry);
            if full {
                // Δ joins the power on the right, and twists the factors that it passes.
                for i in at..last {
                    x[i] = g.tau(&x[i + 1], -1);
                }
                x.pop();
                self.inf += 1;
            } else {
                x[at] = carry;
            }
            if let Some(end) = x.last()
                && g.is_identity(end)
            {
                x.pop();
            }
            spend(last - at + 1);
            at == last && !full
        })
    }

    /// Multiplies on the right by s⁻¹ = ∂s·Δ⁻¹.
    pub(crate) fn push_inverse<G: Garside<Simple = S>>(&mut self, g: &G, s: &S) {
        accelerated!(g, {
            if !g.is_identity(s) {
                self.push(g, &g.right_complement(s));
                self.inf -= 1;
            }
        })
    }

    /// Multiplies on the right by another element.
    pub(crate) fn append<G: Garside<Simple = S>>(&mut self, g: &G, other: &Self) {
        accelerated!(g, {
            // Once a factor stays put, those after it are left weighted already.
            let mut settled = false;
            for factor in &other.factors {
                if settled {
                    self.factors.push(g.tau(factor, -self.inf));
                } else {
                    settled = self.push(g, factor);
                }
            }
            self.inf += other.inf;
        })
    }

    /// Multiplies on the left by s⁻¹, where s is a prefix of x₁.
    pub(crate) fn remove_prefix<G: Garside<Simple = S>>(&mut self, g: &G, s: &S) {
        accelerated!(g, {
            let x = &mut self.factors;
            x[0] = g.left_quotient(s, &x[0]);
            let end = normalize_front(g, x);
            spend_if_long(x.len());
            if g.is_identity(&x[end]) {
                x.remove(end);
            }
        })
    }

    /// As [`Self::cycle_by`] for the element that follows `start` factors Δ, which stop any sliding.
    /// A factor that has become trivial joins those, so that the later ones need not move.
    #[inline(always)]
    pub(crate) fn cycle_after<G: Garside<Simple = S>>(&mut self, g: &G, start: &mut usize, s: &S) {
        let x = &mut self.factors[*start..];
        x[0] = g.left_quotient(s, &x[0]);
        let end = normalize_front(g, x);
        spend_if_long(end);
        if g.is_identity(&x[end]) {
            x[..=end].rotate_right(1);
            x[0] = g.delta();
            *start += 1;
        }
        self.push(g, s);
    }

    /// Overwrites `inverse` with the inverse of this element. No local sliding is needed.
    #[inline(always)]
    pub(crate) fn invert_into<G: Garside<Simple = S>>(&self, g: &G, inverse: &mut Self) {
        inverse.factors.clear();
        let mut power = self.inf;
        for factor in self.factors.iter().rev() {
            inverse
                .factors
                .push(g.tau(&g.right_complement(factor), power));
            power += 1;
        }
        inverse.inf = -power;
        spend_if_long(self.factors.len());
    }

    pub(crate) fn inverse<G: Garside<Simple = S>>(&self, g: &G) -> Self {
        let mut inverse = Self::with_room(self.factors.len());
        accelerated!(g, self.invert_into(g, &mut inverse));
        inverse
    }

    /// Applies τ^power.
    pub(crate) fn twist<G: Garside<Simple = S>>(&mut self, g: &G, power: i64) {
        accelerated!(g, {
            for factor in &mut self.factors {
                *factor = g.tau(factor, power);
            }
        })
    }

    /// The first of some powers of τ that takes this element to `other`, which has the same infimum
    /// and length.
    #[inline(always)]
    pub(crate) fn twist_to<G: Garside<Simple = S>>(
        &self,
        g: &G,
        other: &Self,
        powers: impl Iterator<Item = usize>,
    ) -> Option<i64> {
        twist_between(g, &self.factors, &other.factors, powers).map(|power| power as i64)
    }

    /// The preferred prefix ι(x) ∧ ι(x⁻¹).
    #[inline(always)]
    pub(crate) fn preferred_prefix<G: Garside<Simple = S>>(&self, g: &G) -> S {
        preferred_prefix(g, &self.factors, self.inf)
    }

    /// Conjugates by the initial factor, which must exist.
    #[inline(always)]
    pub(crate) fn cycle<G: Garside<Simple = S>>(&mut self, g: &G) {
        let initial = self.factors.remove(0);
        spend_if_long(self.factors.len());
        self.push(g, &initial);
    }

    /// Conjugates by s, a prefix of the initial factor: cycling, sliding or a partial cycling.
    #[inline(always)]
    pub(crate) fn cycle_by<G: Garside<Simple = S>>(&mut self, g: &G, s: &S) {
        self.remove_prefix(g, s);
        self.push(g, s);
    }
}

/// The first of some powers of τ that takes each factor of x to that of y.
#[inline(always)]
pub(crate) fn twist_between<G: Garside>(
    g: &G,
    x: &[G::Simple],
    y: &[G::Simple],
    powers: impl Iterator<Item = usize>,
) -> Option<usize> {
    'powers: for power in powers {
        for (factor, image) in x.iter().zip(y) {
            if g.tau(factor, power as i64) != *image {
                continue 'powers;
            }
        }
        return Some(power);
    }
    None
}

/// The preferred prefix of x₁…xᵣΔ^inf.
#[inline(always)]
pub(crate) fn preferred_prefix<G: Garside>(g: &G, x: &[G::Simple], inf: i64) -> G::Simple {
    match (x.first(), x.last()) {
        (Some(first), Some(last)) => g.meet(first, &g.tau(&g.right_complement(last), inf)),
        _ => g.identity(),
    }
}

/// Left-weights factors that are left weighted but for the first. Stops at a factor that has become
/// trivial or that takes nothing from the next, and returns its index.
#[inline(always)]
fn normalize_front<G: Garside>(g: &G, x: &mut [G::Simple]) -> usize {
    let mut at = 0;
    let mut carry = x[0].clone();
    while at + 1 < x.len() && !g.is_identity(&carry) {
        let mut after = x[at + 1].clone();
        if !g.local_sliding(&mut carry, &mut after) {
            break;
        }
        x[at] = std::mem::replace(&mut carry, after);
        at += 1;
    }
    x[at] = carry;
    at
}

/// Replaces the super summit element x = x₁…xᵣΔ^inf, with r > 0, by s⁻¹xs. Returns false, and leaves
/// x meaningless, if that is not super summit. `keeps_inf` promises that the infimum does not drop.
pub(crate) fn conjugate_in_summit<G: Garside>(
    g: &G,
    x: &mut [G::Simple],
    inf: i64,
    s: &G::Simple,
    keeps_inf: bool,
) -> bool {
    accelerated!(g, {
        spend_if_long(x.len());
        let last = x.len() - 1;
        let mut extra = g.tau(s, -inf);
        let mut at = last;
        let mut carry = x[last].clone();
        if g.local_sliding(&mut carry, &mut extra) {
            while at > 0 {
                let mut before = x[at - 1].clone();
                if !g.local_sliding(&mut before, &mut carry) {
                    break;
                }
                x[at] = std::mem::replace(&mut carry, before);
                at -= 1;
            }
            x[at] = carry;
        }
        if !keeps_inf && g.meet(s, &x[0]) != *s {
            return false;
        }
        let mut carry = g.left_quotient(s, &x[0]);
        for at in 0..last {
            let mut after = x[at + 1].clone();
            if !g.local_sliding(&mut carry, &mut after) {
                x[at] = carry;
                return g.is_identity(&extra);
            }
            x[at] = std::mem::replace(&mut carry, after);
        }
        if !g.is_identity(&extra) {
            g.local_sliding(&mut carry, &mut extra);
        }
        x[last] = carry;
        g.is_identity(&extra)
    })
}
