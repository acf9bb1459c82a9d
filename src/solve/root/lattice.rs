//! Roots of an element whose centralizer is Z², as that of a pseudo-Anosov braid is.
//!
//! A root commutes with its power. So with a basis u, v of the centralizer, and x = uᵃvᵇ, there is a
//! k-th root exactly when k divides a and b. Coordinates are read off rigid powers.

use garside_core::gcd;
use garside_jobs::Settings;

use super::carried_back;
use crate::element::Element;
use crate::error::{Error, Result};
use crate::options::go_on;
use crate::solve::loops;
use crate::solve::paths::Conjugate;

/// An element of the centralizer, with its image under an embedding in Z². For a rigid element in
/// the direction of x, that is a fixed multiple of its canonical length and its infimum.
struct Point {
    element: Element,
    coordinates: [i128; 2],
}

/// The answer for an element on a sliding circuit, unless its centralizer is not seen to be Z² from
/// exponents up to `powers`.
pub(super) fn root(
    x: &Element,
    k: i64,
    powers: i64,
    settings: &Settings,
) -> Result<Option<Option<Element>>> {
    let Some(there) = to_rigid_power(x, powers, settings)? else {
        return Ok(None);
    };
    let mut elements = vec![there.element.clone()];
    for generator in loops::in_components(x, settings)? {
        elements.push(generator.conjugated_by(&there.conjugator)?);
    }
    elements.push(x.group().delta_power(x.engine().tau_order() as i64)?);
    let Some(mut points) = points(elements, powers, settings)? else {
        return Ok(None);
    };
    let goal = points[0].coordinates;
    let u = pivot(&mut points, 0, settings)?;
    let v = pivot(&mut points, 1, settings)?;
    let a = goal[0] / u.coordinates[0];
    let b = (goal[1] - a * u.coordinates[1]) / v.coordinates[1];
    let k = i128::from(k);
    if a % k != 0 || b % k != 0 {
        return Ok(Some(None));
    }
    let root = (power(&u.element, a / k)? * power(&v.element, b / k)?)?;
    carried_back(Some(root), &there).map(Some)
}

fn power(x: &Element, exponent: i128) -> Result<Element> {
    x.pow(exponent.clamp(i64::MIN.into(), i64::MAX.into()) as i64)
}

/// A conjugate of x that has a rigid power, which is no power of Δ.
fn to_rigid_power(x: &Element, powers: i64, settings: &Settings) -> Result<Option<Conjugate>> {
    let (mut base, mut power) = (Conjugate::itself(x), x.clone());
    for _ in 0..powers {
        if power.is_rigid() {
            return Ok((power.canonical_length() > 0).then_some(base));
        }
        go_on(settings)?;
        let next = (power * &base.element)?.without_center();
        let next = Conjugate::slide_to_circuit(&next, settings)?;
        base.element = base.element.conjugated_by(&next.conjugator)?;
        (base.conjugator, power) = ((base.conjugator * next.conjugator)?, next.element);
    }
    Ok(None)
}

/// The first rigid power of z, and its exponent.
fn rigid_power(z: &Element, powers: i64, settings: &Settings) -> Result<Option<(Element, usize)>> {
    let mut power = z.clone();
    for exponent in 1..=powers as usize {
        if power.is_rigid() {
            return Ok(Some((power, exponent)));
        }
        go_on(settings)?;
        power = (power * z)?;
    }
    Ok(None)
}

/// The elements with their coordinates, if they commute and each has a power in the group of Δ and a
/// rigid power of the first. They then span Z², since a Garside group has no torsion.
fn points(elements: Vec<Element>, powers: i64, settings: &Settings) -> Result<Option<Vec<Point>>> {
    let (mut fractions, mut axis, mut scale) = (Vec::new(), None, 1);
    for (at, z) in elements.iter().enumerate() {
        for other in &elements[..at] {
            go_on(settings)?;
            if (z * other)? != (other * z)? {
                return Ok(None);
            }
        }
        let Some((w, exponent)) = rigid_power(z, powers, settings)? else {
            return Ok(None);
        };
        let y: &Element = axis.get_or_insert_with(|| w.clone());
        let (ours, theirs) = (w.canonical_length(), y.canonical_length());
        let (sign, level) = match w.initial_factor() == y.initial_factor() {
            true => (1, w.inf()),
            false => (-1, w.sup()),
        };
        let [a, b] = [theirs, ours].map(|length| (length / gcd(ours, theirs)) as i64);
        if ours > 0 && !is_delta_apart(&w, a, y, sign * b)? {
            return Ok(None);
        }
        fractions.push(([sign * ours as i64, level], exponent));
        scale = scale / gcd(scale, exponent) * exponent;
    }
    let point = |(element, (numerators, exponent)): (_, ([i64; 2], usize))| Point {
        element,
        coordinates: numerators.map(|n| i128::from(n) * (scale / exponent) as i128),
    };
    Ok(Some(
        elements.into_iter().zip(fractions).map(point).collect(),
    ))
}

/// Whether wᵃ is yᵇ times a power of Δ.
fn is_delta_apart(w: &Element, a: i64, y: &Element, b: i64) -> Result<bool> {
    let (ours, theirs) = (w.without_center().pow(a)?, y.without_center().pow(b)?);
    Ok(ours.packed().words == theirs.packed().words)
}

/// Euclid's algorithm on one coordinate. Takes out the one point in which it is not 0 afterwards.
fn pivot(points: &mut Vec<Point>, axis: usize, settings: &Settings) -> Result<Point> {
    loop {
        let size = |at: &usize| points[*at].coordinates[axis].abs();
        let least = (0..points.len()).filter(|at| size(at) > 0).min_by_key(size);
        let least = least.ok_or_else(|| Error::Check("a centralizer has too low a rank".into()))?;
        let least = points.swap_remove(least);
        for point in points.iter_mut() {
            go_on(settings)?;
            let times = point.coordinates[axis] / least.coordinates[axis];
            point.element = (&point.element * power(&least.element, -times)?)?;
            point.coordinates = [0, 1].map(|i| point.coordinates[i] - times * least.coordinates[i]);
        }
        if points.iter().all(|point| point.coordinates[axis] == 0) {
            return Ok(least);
        }
        points.push(least);
    }
}
