//! The search that decides conjugacy, from both ends at once.
//!
//! With all arrows it is Algorithm 3 of the sliding paper. With black arrows from one end and grey
//! ones from the other it is Algorithm 3 of the USS paper. Those two components meet in SC as well:
//! `docs/algorithms.md` has the argument.

use garside_jobs::{Goal, Settings};

use super::Decider;
use crate::element::Element;
use crate::error::{Error, Result, Stop};
use crate::options::{Method, Options};
use crate::solve::description::Description;
use crate::solve::graph::{SearchGraph, Set};
use crate::solve::paths::Conjugate;
use crate::solve::persist::persist;

/// How many elements for each factor [`Method::Auto`] visits before it turns to the components.
pub(super) const SMALL_SET: u64 = 128;

/// A conjugator from the first input to the second if there is one, and the search that told. The
/// ends have the same infimum and length.
pub(super) fn meet(
    ends: [&Conjugate; 2],
    method: Method,
    settings: &Settings,
) -> Result<(Option<Element>, Decider)> {
    let (set, decider) = match method {
        Method::Sc => (Set::Sc, Decider::Sc),
        Method::Uss => (Set::Uss, Decider::Uss),
        Method::BlackGrey => (Set::Uss, Decider::BlackGrey),
        Method::Auto => match in_small_set(ends, SMALL_SET, settings)? {
            Some(found) => return Ok((found, Decider::Sc)),
            None => (Set::Sc, Decider::BlackGrey),
        },
    };
    Ok((
        search(ends, set, decider == Decider::BlackGrey, settings)?,
        decider,
    ))
}

/// The answer of [`meet`] by [`Method::Auto`], unless both sets have more than `small` elements for
/// each factor. A lower size limit hides that, and must not lead to another stage and conjugator.
pub(super) fn meet_if_small(
    ends: [&Conjugate; 2],
    small: u64,
    settings: &Settings,
) -> Result<Option<(Option<Element>, Decider)>> {
    let elements = small * (ends[0].element.canonical_length() as u64).max(1);
    match settings.max_size.is_some_and(|limit| limit < elements) {
        true => meet(ends, Method::Auto, settings).map(Some),
        false => Ok(in_small_set(ends, small, settings)?.map(|found| (found, Decider::Sc))),
    }
}

/// As [`meet`] by [`Method::Auto`], for two pieces of a pair. If the pair has a job, a long search is
/// a job of its own inside that, named after what it computes.
pub(super) fn meet_pieces(
    ends: [&Conjugate; 2],
    options: &Options,
    settings: &Settings,
) -> Result<Option<Element>> {
    if let Some(found) = in_small_set(ends, SMALL_SET, settings)? {
        return Ok(found);
    }
    let description =
        || Description::conjugate(&ends[0].element, &ends[1].element, Method::Auto, false);
    let mut own = options.clone();
    own.settings = settings.clone();
    own.job = (options.open_job.as_ref()).map(|outer| description().piece_directory(outer));
    persist(&own, description, |own| {
        search(ends, Set::Sc, true, &own.settings)
    })
}

/// The answer, if `small` elements for each factor of either set of sliding circuits give it.
/// One small set
/// settles the question, however large the components of the other are.
///
/// Every process finds this out alone, and a job keeps only the search that follows.
fn in_small_set(
    ends: [&Conjugate; 2],
    small: u64,
    settings: &Settings,
) -> Result<Option<Option<Element>>> {
    let roots = ends.map(|end| &end.element);
    let graph = &SearchGraph::new(Set::Sc, &roots);
    let keys = roots.map(|root| graph.key(root.packed()));
    if keys[0] == keys[1] {
        return Ok(Some(Some(join(graph, ends[0], ends[1])?)));
    }
    if small == 0 {
        return Ok(None);
    }
    // The arrows at one element cost about the square of the generators. What a job does must stay
    // the same from release to release.
    let slowness = (ends[0].element.group().generators() as u64).pow(2) / 1024;
    let small = match settings.job {
        Some(_) => small,
        None => (small / slowness.max(1)).max(2),
    };
    let small = small * (ends[0].element.canonical_length() as u64).max(1);
    let cut_short = settings.max_size.filter(|&limit| limit < small);
    let small = cut_short.unwrap_or(small);
    for side in 0..2 {
        let found = graph.sample(roots[side], small, settings)?;
        if let Some(path) = (found.path(graph, &keys[1 - side])).map_err(Error::search)? {
            let mut ends = ends.map(Conjugate::clone);
            ends[side] = ends[side].follow(graph, &path[1..])?;
            return Ok(Some(Some(join(graph, &ends[0], &ends[1])?)));
        }
        if Stop::of(found.outcome()).is_none() {
            return Ok(Some(None));
        }
    }
    // Whether a job has a search must not depend on the limits of one of its runs.
    if cut_short.is_some() && settings.job.is_some() {
        return Err(Error::Stopped(Stop::MaxSize));
    }
    Ok(None)
}

/// The conjugator between two inputs, from conjugates of them that lie in one orbit.
pub(super) fn join(graph: &SearchGraph, from_x: &Conjugate, from_y: &Conjugate) -> Result<Element> {
    let there = from_x.conjugator_to(graph, &from_y.element)?;
    there.product(&from_y.conjugator.inverse())
}

/// Searches until the two sides meet or one is exhausted. If `coloured`, the first follows black
/// arrows and the second grey ones, and both must be exhausted.
fn search(
    ends: [&Conjugate; 2],
    set: Set,
    coloured: bool,
    settings: &Settings,
) -> Result<Option<Element>> {
    let roots = ends.map(|end| &end.element);
    let mut graph = SearchGraph::new(set, &roots);
    if coloured {
        graph.split_colours();
    }
    let goal = Goal::Meet {
        roots: roots.map(|root| graph.key(root.packed())),
        one_side_decides: !coloured,
    };
    let found = graph.search(&goal, settings)?;
    if let Some(stop) = Stop::of(found.outcome()) {
        return Err(Error::Stopped(stop));
    }
    let Some([from_x, from_y]) = found.meeting() else {
        return Ok(None);
    };
    let from_x = ends[0].follow(&graph, &from_x[1..])?;
    let from_y = ends[1].follow(&graph, &from_y[1..])?;
    join(&graph, &from_x, &from_y).map(Some)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Group, Options, Random, enumerate};

    #[test]
    fn black_and_grey_components_of_sliding_circuits_meet() {
        let (mut random, settings, mut pairs) = (Random::new(6), Settings::default(), 0);
        for round in 0..600 {
            let group = [Group::braid, Group::dual_braid][round % 2](4 + round % 5).unwrap();
            let word = random.word(group.generators(), 1 + round % 13).unwrap();
            let x = group.element(&word.repeat(1 + round % 3)).unwrap();
            let sc = enumerate(&x, Set::Sc, &Options::new().max_size(300)).unwrap();
            for y in sc.elements().step_by(7).take(20).map(Result::unwrap) {
                let ends = [&x, &y].map(|end| Conjugate::slide_to_circuit(end, &settings).unwrap());
                let c = search(ends.each_ref(), Set::Sc, true, &settings).unwrap();
                assert_eq!(x.conjugated_by(&c.unwrap()).unwrap(), y);
                pairs += usize::from(!y.is_rigid());
            }
        }
        assert!(pairs > 1000, "{pairs}");
    }
}
