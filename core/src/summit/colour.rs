//! Black and grey arrows (USS paper, §2).
//!
//! An arrow at y is black if it divides ι(y), and grey if it divides ι(y⁻¹). Both of those conjugate
//! y into its set, so an arrow has a colour as soon as one of its atoms has. Trying only the atoms of
//! one colour therefore finds exactly the arrows of that colour.
//!
//! τ and cycling are automorphisms that keep colours (§3.3), but they may move a component to
//! another. A black component is closed under cycling and under τ^inf, and a grey one under τ^sup
//! (Propositions 2.19 and 2.21), so only those serve as the symmetries of a component.

/// Which arrows a search follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colours {
    /// Every arrow.
    All,
    /// The prefixes of ι(y).
    Black,
    /// The prefixes of ι(y⁻¹).
    Grey,
}

impl Colours {
    /// Chooses among the black atoms, the grey atoms and the candidates for any arrow.
    #[inline(always)]
    pub(super) fn choose<T>(self, black: T, grey: T, all: T) -> T {
        match self {
            Self::All => all,
            Self::Black => black,
            Self::Grey => grey,
        }
    }

    /// The power of τ that the search of these arrows takes as a symmetry. It divides `tau_order`.
    pub(super) fn tau_step(self, inf: i64, length: usize, tau_order: usize) -> usize {
        let power = match self {
            Self::All => 1,
            Self::Black => inf,
            Self::Grey => inf + length as i64,
        };
        crate::gcd(power.rem_euclid(tau_order as i64) as usize, tau_order)
    }
}
