//! Short words for normal forms.
//!
//! A negative power of Δ is not written out while factors remain: each Δ⁻¹ turns one factor s into
//! the inverse of its complement, and the factors that gain most by that are turned first. Only a
//! complement longer than s and Δ together is not used.

use super::NormalForm;
use crate::Refusal;
use crate::structure::{Garside, accelerated};
use crate::watch::{need, spend};

/// The most letters in a word that the library spells out.
pub(crate) const MAX_LETTERS: u64 = 1 << 28;

/// What a letter takes in a word, with the copies that its users make.
const LETTER_BYTES: usize = 16;

fn check_letters(letters: u128) -> Result<(), Refusal> {
    if letters <= u128::from(MAX_LETTERS) {
        return Ok(());
    }
    Err(Refusal::Limit(format!(
        "the word would have at least {letters} letters, past the limit of {MAX_LETTERS}"
    )))
}

/// How to spell an element, and what that costs.
pub(crate) struct Spelling {
    /// The power of Δ to spell, which differs from the infimum by a central power at most.
    inf: i64,
    /// The factors worth turning, by decreasing gain.
    order: Vec<usize>,
    /// The number of atoms in the word. An atom that is no generator takes several letters.
    pub(crate) atoms: u128,
}

impl Spelling {
    /// Plans a word for x, or for the best xΔ^(ke) if the order e of τ is given.
    pub(crate) fn new<G: Garside>(
        g: &G,
        x: &NormalForm<G::Simple>,
        tau_order: Option<usize>,
    ) -> Self {
        let full = g.length(&g.delta()) as i128;
        // Where relations change the length of words, those of s and ∂s need not add up to `full`.
        let (mut total, mut gains) = (0, Vec::with_capacity(x.factors.len()));
        for s in &x.factors {
            let length = g.length(s) as i128;
            total += length;
            spend(g.generators());
            gains.push(length - g.length(&accelerated!(g, g.left_complement(s))) as i128);
        }
        Self::plan(x.inf, [full, total], &gains, tau_order)
    }

    /// The part that is the same for every kernel, given the length of Δ and that of all factors.
    fn plan(inf: i64, [full, total]: [i128; 2], gains: &[i128], tau_order: Option<usize>) -> Self {
        let mut order = Vec::with_capacity(gains.len());
        order.extend((0..gains.len()).filter(|&i| gains[i] >= -full));
        order.sort_by_key(|&i| -gains[i]);
        let cost = |inf: i64| {
            let turned = &order[..order.len().min((-inf).max(0) as usize)];
            let gained: i128 = turned.iter().map(|&i| gains[i]).sum();
            (total - gained + full * (i128::from(inf).abs() - turned.len() as i128)) as u128
        };
        let inf = tau_order.map_or(inf, |e| {
            // The cost is convex, and least when exactly the factors that gain are turned.
            let best = -(gains.iter().filter(|&&gain| gain > 0).count() as i64);
            let above = best + (inf - best).rem_euclid(e as i64);
            std::cmp::min_by_key(above, above - e as i64, |&inf| cost(inf))
        });
        let atoms = cost(inf);
        Self { inf, order, atoms }
    }

    /// The freely reduced word.
    pub(crate) fn word<G: Garside>(
        &self,
        g: &G,
        x: &NormalForm<G::Simple>,
    ) -> Result<Vec<i32>, Refusal> {
        check_letters(self.atoms)?;
        need(self.atoms as usize, LETTER_BYTES);
        let mut turned = vec![false; x.factors.len()];
        for &i in self.order.iter().take((-self.inf).max(0) as usize) {
            turned[i] = true;
        }
        let (mut word, mut letters) = (
            Vec::with_capacity(self.atoms as usize),
            Vec::with_capacity(32),
        );
        let mut write = |s: &G::Simple, inverted: bool| {
            letters.clear();
            g.spell(s, &mut letters);
            if inverted {
                letters.reverse();
            }
            for &letter in &letters {
                let letter = if inverted { -letter } else { letter };
                if word.pop_if(|last| *last == -letter).is_none() {
                    word.push(letter);
                }
            }
            spend(letters.len() + 1);
            need(word.len(), LETTER_BYTES);
            check_letters(word.len() as u128)
        };
        let mut used = 0;
        for (factor, turned) in x.factors.iter().zip(turned) {
            let s = accelerated!(g, {
                let s = g.tau(factor, -used);
                if turned { g.left_complement(&s) } else { s }
            });
            write(&s, turned)?;
            used += i64::from(turned);
        }
        for _ in 0..(self.inf + used).unsigned_abs() {
            write(&g.delta(), self.inf < 0)?;
        }
        Ok(word)
    }
}
