//! What the stages of the cascade share: splitting a list into parts, and saying where each member
//! belongs.

use std::hash::Hash;
use std::sync::{Mutex, PoisonError};

use foldhash::HashMap;
use garside_core::watch::unwatched;
use garside_jobs::Settings;
use rayon::prelude::*;

use super::Decider;
use crate::error::Result;
use crate::limits::{budget, watched_with};
use crate::options::go_on;

/// Fewer words than twice this are not worth sharing between threads.
pub(crate) const TASK_WORDS: usize = 32;

/// Where a word belongs.
#[derive(Clone)]
pub(crate) struct Placement<C = Vec<i32>> {
    /// The first word of its class.
    pub(crate) first: usize,
    /// From that word to this one.
    pub(crate) conjugator: C,
    pub(crate) by: Decider,
}

impl<C: Default> Placement<C> {
    pub(crate) fn first(first: usize, by: Decider) -> Self {
        let conjugator = C::default();
        Self {
            first,
            conjugator,
            by,
        }
    }
}

/// The place of each word, or `None` where a search was cut short by the size limit.
pub(crate) type Placements<C = Vec<i32>> = Vec<Option<Placement<C>>>;

/// Applies `work` to each item, on several threads if there are many.
pub(crate) fn each<'a, T: Sync, U: Send>(
    items: &'a [T],
    settings: &Settings,
    work: impl Fn(&'a T) -> Result<U> + Sync,
) -> Result<Vec<U>> {
    let work = |item| go_on(settings).and_then(|()| work(item));
    match items.len() < 2 * TASK_WORDS {
        true => in_turn(items, work),
        false => in_parallel(items, TASK_WORDS, settings, work),
    }
}

fn in_turn<'a, T, U>(items: &'a [T], work: impl Fn(&'a T) -> Result<U>) -> Result<Vec<U>> {
    let mut results = Vec::with_capacity(items.len());
    for item in items {
        results.push(work(item)?);
    }
    Ok(results)
}

/// Maps items in order on the threads of the pool, at least `grain` of them to a task. After an
/// error, the tasks that have not begun are left out.
pub(crate) fn in_parallel<'a, T: Sync, U: Send>(
    items: &'a [T],
    grain: usize,
    settings: &Settings,
    work: impl Fn(&'a T) -> Result<U> + Sync,
) -> Result<Vec<U>> {
    let tasks: Vec<_> = items
        .chunks(grain)
        .map(|items| (items, Mutex::new(Vec::new())))
        .collect();
    run_tasks(tasks.len(), settings, &|task| {
        let (items, results) = &tasks[task];
        let done = in_turn(items, &work)?;
        *results.lock().unwrap_or_else(PoisonError::into_inner) = done;
        Ok(())
    })?;
    let mut all = Vec::with_capacity(items.len());
    for (_, results) in tasks {
        all.append(&mut results.into_inner().unwrap_or_else(PoisonError::into_inner));
    }
    Ok(all)
}

/// Not generic, so that rayon's large templates are compiled once.
fn run_tasks(
    count: usize,
    settings: &Settings,
    task: &(dyn Fn(usize) -> Result<()> + Sync),
) -> Result<()> {
    let budget = budget(settings.memory);
    let task = |number| watched_with(settings, budget, || task(number));
    unwatched(|| (0..count).into_par_iter().try_for_each(task))
}

/// The positions of equal keys, in the order of their first positions. `None` equals nothing.
pub(crate) fn partition<K: Hash + Eq>(
    keys: impl IntoIterator<Item = Option<K>>,
) -> Vec<Vec<usize>> {
    let (mut parts, mut known) = (Vec::new(), HashMap::default());
    for (at, key) in keys.into_iter().enumerate() {
        let part = key.map_or(parts.len(), |key| *known.entry(key).or_insert(parts.len()));
        if part == parts.len() {
            parts.push(Vec::new());
        }
        parts[part].push(at);
    }
    parts
}

/// Each position with the number of its part, in order.
pub(crate) fn memberships(parts: &[Vec<usize>]) -> Vec<(usize, usize)> {
    let mut memberships = vec![(0, 0); parts.iter().map(Vec::len).sum()];
    for (number, part) in parts.iter().enumerate() {
        part.iter().for_each(|&at| memberships[at] = (at, number));
    }
    memberships
}

/// Placements the members of each part among themselves, where no class spans two parts.
pub(super) fn in_parts<C: Clone>(
    parts: &[Vec<usize>],
    place: impl Fn(&[usize]) -> Result<Placements<C>>,
) -> Result<Placements<C>> {
    let mut places = vec![None; parts.iter().map(Vec::len).sum()];
    for part in parts {
        for (&at, found) in part.iter().zip(place(part)?) {
            places[at] = found.map(|place| Placement {
                first: part[place.first],
                ..place
            });
        }
    }
    Ok(places)
}

/// One filter: items with different keys are not conjugate. An item that is alone with its key is
/// decided `by` this filter, and the items of every other key go on to the `next` stage together.
pub(super) fn split<T: Copy, K: Hash + Eq, C: Clone + Default>(
    items: &[T],
    keys: &[K],
    by: Decider,
    next: impl Fn(&K, &[T]) -> Result<Placements<C>>,
) -> Result<Placements<C>> {
    if items.len() > 1 && keys.iter().all(|key| *key == keys[0]) {
        return next(&keys[0], items);
    }
    in_parts(&partition(keys.iter().map(Some)), |part| match part {
        [_] => Ok(vec![Some(Placement::first(0, by))]),
        _ => next(
            &keys[part[0]],
            &part.iter().map(|&at| items[at]).collect::<Vec<_>>(),
        ),
    })
}
