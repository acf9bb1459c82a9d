//! Sorting elements on sliding circuits into classes, with at most one search for each class.

use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use garside_jobs::{Arrows, Goal, Graph, Search, Settings};

use super::merge::{Place, Places, each, memberships, partition};
use crate::solve::meeting;
use crate::solve::paths::Conjugate;
use crate::summit::SummitGraph;
use crate::{Decider, Element, Error, Method, Result, Set, Stop};

/// Places conjugates that have the same infimum and length. Conjugators run between their inputs.
pub(super) fn places(ends: &[&Conjugate], settings: &Settings) -> Result<Places<Option<Element>>> {
    let roots: Vec<_> = ends.iter().map(|end| end.element.packed()).collect();
    let graph = ends[0].element.group().graph(Set::Sc, &roots);
    let graph = graph.as_ref();
    let keys = each(&roots, settings, |root| Ok(graph.key(root)))?;
    let members = partition(keys.iter().map(Some));
    let orbits = Orbits {
        graph,
        settings,
        keys: members.iter().map(|members| &keys[members[0]]).collect(),
        starts: members.iter().map(|members| ends[members[0]]).collect(),
    };
    let (arrivals, by) = match members.len() {
        1 => (vec![Some(orbits.start(0))], Decider::Sc),
        2 => orbits.meet()?,
        _ => (orbits.enumerate()?, Decider::Sc),
    };
    each(&memberships(&members), settings, |&(at, orbit)| {
        let Some(Arrival { from, reached }) = &arrivals[orbit] else {
            return Ok(None);
        };
        let mut place = Place::first(members[*from][0], by);
        if at != place.first {
            let there = reached.conjugator_to(graph, &ends[at].element)?;
            place.conjugator = Some(there.product(&ends[at].conjugator.inverse())?);
        }
        Ok(Some(place))
    })
}

/// How an orbit is reached from the first orbit of its class.
#[derive(Clone)]
struct Arrival {
    from: usize,
    /// An element of the orbit, as a conjugate of the first input of the class.
    reached: Conjugate,
}

/// The distinct orbits that some conjugates lie in, in the order of their first members.
struct Orbits<'a> {
    graph: &'a dyn SummitGraph,
    settings: &'a Settings,
    keys: Vec<&'a Vec<u64>>,
    starts: Vec<&'a Conjugate>,
}

impl Orbits<'_> {
    fn start(&self, from: usize) -> Arrival {
        let reached = self.starts[from].clone();
        Arrival { from, reached }
    }

    /// Two orbits are searched from both ends, as any pair is, which seldom visits the whole set.
    fn meet(&self) -> Result<(Vec<Option<Arrival>>, Decider)> {
        let ends = [0, 1].map(|orbit| self.starts[orbit].clone());
        let (found, by) = match meeting::meet(&ends, Method::Auto, self.settings) {
            Err(Error::Stopped(Stop::MaxSize)) => return Ok((vec![None, None], Decider::Sc)),
            answer => answer?,
        };
        let mut second = self.start(1);
        if let Some(c) = found {
            second.from = 0;
            second.reached.conjugator = c.product(&second.reached.conjugator)?;
        }
        Ok((vec![Some(self.start(0)), Some(second)], by))
    }

    /// Enumerates from an orbit, and tells whether that ended within the size limit.
    fn search(&self, hunt: &Hunt, from: usize) -> Result<(Search, bool)> {
        let root = self.keys[from].clone();
        let search = garside_jobs::search(hunt, &Goal::Enumerate { root }, self.settings);
        let search = search.map_err(Error::search)?;
        // A set just past the limit may be finished from one root and not from another.
        let within = (self.settings.max_size).is_none_or(|limit| search.size() <= limit);
        match Stop::of(search.outcome()) {
            None => Ok((search, within)),
            Some(Stop::MaxSize) => Ok((search, false)),
            Some(stop) => Err(Error::Stopped(stop)),
        }
    }

    /// Enumerates the set of each orbit that no earlier set held, until none is left to look for.
    ///
    /// A class is *open* if its set was not visited to the end. One open class is still known to
    /// differ from all others. If there are more, they are undecided.
    fn enumerate(&self) -> Result<Vec<Option<Arrival>>> {
        let count = self.keys.len();
        let mut hunt = Hunt {
            graph: self.graph,
            orbits: self
                .keys
                .iter()
                .map(|key| key.as_slice())
                .zip(0..)
                .collect(),
            claimed: (0..count).map(|_| AtomicBool::new(false)).collect(),
            missing: AtomicUsize::new(count),
            found: Mutex::default(),
            may_rest: true,
        };
        let (mut arrivals, mut open) = (vec![None; count], vec![false; count]);
        for from in 0..count {
            if std::mem::replace(hunt.claimed[from].get_mut(), true) {
                continue;
            }
            arrivals[from] = Some(self.start(from));
            *hunt.missing.get_mut() -= 1;
            if hunt.is_resting() {
                break;
            }
            let (search, complete) = self.search(&hunt, from)?;
            let mut found = hunt.take_found();
            if !complete {
                // How far the threads had run ahead must not matter, so ask the search itself.
                found = hunt.reclaim(&found, &search, &self.keys)?;
                (open[from], hunt.may_rest) = (true, false);
            }
            let reached = each(&found, self.settings, |&orbit| {
                let path = search
                    .path(self.graph, self.keys[orbit])
                    .map_err(Error::search)?;
                let path =
                    path.ok_or_else(|| Error::Check("a visited orbit has no path".into()))?;
                self.starts[from].follow(self.graph, &path[1..])
            })?;
            for (orbit, reached) in found.into_iter().zip(reached) {
                arrivals[orbit] = Some(Arrival { from, reached });
            }
        }
        if open.iter().filter(|&&open| open).count() > 1 {
            for arrival in &mut arrivals {
                arrival.take_if(|arrival| open[arrival.from]);
            }
        }
        Ok(arrivals)
    }
}

/// A summit graph that notes which of some orbits it expands.
///
/// Once it has met them all it gives no more arrows, which ends the search. By then their levels
/// are sealed, so their paths are the same as in the whole graph.
struct Hunt<'a> {
    graph: &'a dyn SummitGraph,
    orbits: HashMap<&'a [u64], usize>,
    claimed: Vec<AtomicBool>,
    missing: AtomicUsize,
    /// The orbits that the current search has claimed.
    found: Mutex<Vec<usize>>,
    /// False once a class is open, since another that is left open could be the same.
    may_rest: bool,
}

impl Hunt<'_> {
    fn is_resting(&self) -> bool {
        self.may_rest && self.missing.load(Relaxed) == 0
    }

    fn take_found(&mut self) -> Vec<usize> {
        std::mem::take(self.found.get_mut().unwrap_or_else(PoisonError::into_inner))
    }

    /// Gives up the claims to `found`, and claims the orbits that `search` reached instead.
    fn reclaim(
        &mut self,
        found: &[usize],
        search: &Search,
        keys: &[&Vec<u64>],
    ) -> Result<Vec<usize>> {
        found
            .iter()
            .for_each(|&orbit| *self.claimed[orbit].get_mut() = false);
        let mut reached = Vec::new();
        for (orbit, (claimed, key)) in self.claimed.iter_mut().zip(keys).enumerate() {
            if !*claimed.get_mut() && search.contains(key).map_err(Error::search)? {
                *claimed.get_mut() = true;
                reached.push(orbit);
            }
        }
        let missing = self.missing.get_mut();
        *missing = *missing + found.len() - reached.len();
        Ok(reached)
    }
}

impl Graph for Hunt<'_> {
    fn key_words(&self) -> usize {
        self.graph.key_words()
    }

    fn expand(&self, side: usize, keys: &[u64], out: &mut Arrows) {
        let vertices = keys.chunks_exact(self.key_words());
        for &orbit in vertices.clone().filter_map(|key| self.orbits.get(key)) {
            if !self.claimed[orbit].swap(true, Relaxed) {
                self.found
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .push(orbit);
                self.missing.fetch_sub(1, Relaxed);
            }
        }
        match self.is_resting() {
            true => vertices.for_each(|_| out.close_vertex(0)),
            false => self.graph.expand(side, keys, out),
        }
    }
}
