//! Roots of a periodic element of an irreducible Artin group, such as those of the full twist Δ².
//!
//! A root is periodic too, so in the dual structure it is conjugate to some aδᵘ with a simple (USS paper,
//! Theorem 4.3). Its exponent sum fixes u and the number of atoms in a, which leaves few candidates.

use std::collections::BTreeSet;

use garside_core::engine::Engine;
use garside_core::gcd;
use garside_core::simple::{Extremes, Operation};
use garside_core::watch::need;
use garside_jobs::Settings;

use crate::element::Element;
use crate::error::Result;
use crate::group::{Component, Structure};
use crate::options::Options;
use crate::solve::cascade::{Cascade, exponent_sums};

/// The most simple elements of one length that are listed. E8 has 9,518.
const CANDIDATES: usize = 1 << 17;

/// The answer for a super summit element whose exponent sum k divides, unless it is not periodic or
/// the candidates are too many. `whole` is the one component of its group.
pub(super) fn root(
    y: &Element,
    k: i64,
    whole: &Component,
    settings: &Settings,
) -> Result<Option<Option<Element>>> {
    let (group, rank) = (y.group(), whole.members.len() as i128);
    let full_twist = 2 * whole.delta().len();
    let sum: i128 = exponent_sums(y).iter().flatten().sum();
    if y.canonical_length() > 1 || !is_periodic(y, sum, full_twist)? {
        return Ok(None);
    }
    // Of a root and its inverse, the one with the shorter a is looked for.
    let sum = sum / i128::from(k);
    let sign = if 2 * sum.rem_euclid(rank) > rank {
        -1
    } else {
        1
    };
    let sum = sum * i128::from(sign);
    let dual = whole.group(Structure::Dual)?;
    let extremes = Extremes::of(dual.engine());
    let (Ok(u), Some(simples)) = (
        i64::try_from(sum.div_euclid(rank)),
        simples(dual.engine(), &extremes, sum.rem_euclid(rank) as usize),
    ) else {
        return Ok(None);
    };
    let outward = |x: &Element| group.element(&whole.outward(&x.word()?));
    let (rotation, options) = (dual.delta_power(u)?, Options::new());
    for code in simples {
        let a = rotation.sibling(extremes.form(&code));
        if !is_periodic(&(&a * &rotation)?, sum, full_twist)? {
            continue;
        }
        let root = (outward(&a)? * outward(&dual.delta_power(1)?)?.pow(u)?)?.pow(sign)?;
        let answer = Cascade::for_pair(group, &options, settings).conjugacy(&root.pow(k)?, y)?;
        if let Some(c) = answer.conjugator() {
            return Ok(Some(Some(root.conjugated_by(&group.element(c)?)?)));
        }
    }
    Ok(Some(None))
}

/// Whether x is periodic, given its exponent sum and that of Δ². If their ratio is p/q and some power
/// of x is one of Δ², then x^q·Δ^-2p has finite order, and so is trivial.
fn is_periodic(x: &Element, sum: i128, full_twist: usize) -> Result<bool> {
    let q = full_twist / gcd(sum.rem_euclid(full_twist as i128) as usize, full_twist);
    Ok(x.without_center().pow(q as i64)?.canonical_length() == 0)
}

/// The codes of the simple elements of `length` atoms, unless they are too many.
fn simples(engine: &dyn Engine, extremes: &Extremes, length: usize) -> Option<BTreeSet<Vec<u64>>> {
    let mut level = BTreeSet::from([extremes.identity.clone()]);
    for _ in 0..length {
        for s in std::mem::take(&mut level) {
            let mut complement = extremes.delta.clone();
            engine.simple(Operation::LeftQuotient, &s, &mut complement);
            for block in 0..engine.atoms().div_ceil(64) {
                let bits = engine.prefix_atoms(&complement, block);
                for bit in (0..64).filter(|bit| bits >> bit & 1 == 1) {
                    let mut longer = engine.atom_or_delta(Some(64 * block + bit));
                    engine.simple(Operation::Product, &s, &mut longer);
                    level.insert(longer);
                }
            }
            need(2 * level.len(), 48 + 8 * s.len());
            if level.len() > CANDIDATES {
                return None;
            }
        }
    }
    Some(level)
}
