//! Enumeration of a summit set.

mod arrows;
mod elements;
mod lookup;

use std::fmt;

use garside_jobs::{Goal, Search};

use super::conjugator;
use super::description::Description;
use super::graph::{SearchGraph, Set};
use super::paths::Conjugate;
use super::persist::persist;
use crate::element::Element;
use crate::error::{Error, Result, Stop};
use crate::group::Group;
use crate::options::Options;
pub use arrows::Arrow;

/// A summit set, or the part of it that was visited before a limit. See [`enumerate`].
pub struct SummitSet {
    pub(crate) set: Set,
    pub(crate) input: Element,
    /// The element that the search started from.
    pub(crate) root: Conjugate,
    pub(crate) graph: SearchGraph,
    pub(crate) search: Search,
}

/// Visits every element of the summit set `set` of x.
///
/// ```
/// use garside::{Group, Options, Set, enumerate};
///
/// let x = Group::braid(6)?.parse("1 -2 3 -4 5")?;
/// let uss = enumerate(&x, Set::Uss, &Options::new())?;
/// assert!(uss.is_complete());
/// assert_eq!(uss.size(), 54);
/// for y in uss.elements() {
///     assert!(y?.is_rigid());
/// }
/// # Ok::<(), garside::Error>(())
/// ```
///
/// A search that reaches a limit returns what it has, so ask [`SummitSet::is_complete`].
///
/// # Errors
///
/// [`Error::Stopped`] if a limit comes before the first element of the set is found, or while
/// a job is being read. [`Error::Input`] or [`Error::Search`] if the job's directory cannot be used.
pub fn enumerate(x: &Element, set: Set, options: &Options) -> Result<SummitSet> {
    let description = || Description::enumerate(x, set);
    options.within(|| {
        persist(options, description, |options| {
            let settings = options.start();
            let root = Conjugate::slide_to_circuit(x, &settings)?;
            SummitSet::build(x, set, root, |graph, root| {
                graph.search(&Goal::Enumerate { root }, &settings)
            })
        })
    })
}

impl SummitSet {
    /// The set that `search` finds in the graph of `root`, from the key of `root`.
    pub(crate) fn build(
        x: &Element,
        set: Set,
        root: Conjugate,
        search: impl FnOnce(&mut SearchGraph, Vec<u64>) -> Result<Search>,
    ) -> Result<Self> {
        let mut graph = SearchGraph::of(set, &root.element)?;
        let key = graph.key(root.element.packed());
        let search = search(&mut graph, key)?;
        Ok(Self {
            set,
            input: x.clone(),
            root,
            graph,
            search,
        })
    }

    /// Which set this is.
    pub fn set(&self) -> Set {
        self.set
    }

    /// The group of the elements.
    pub fn group(&self) -> &Group {
        self.input.group()
    }

    /// The number of elements visited. It is a lower bound unless the set is complete.
    pub fn size(&self) -> u64 {
        self.search.size()
    }

    /// The number of arrows, or minimal conjugators, that start at the elements visited.
    pub fn arrows(&self) -> u64 {
        self.search.arrows()
    }

    /// The infimum of every element, or in the positive set the greatest.
    pub fn inf(&self) -> i64 {
        self.root.element.inf()
    }

    /// The canonical length of every element, or in the positive set the least.
    pub fn canonical_length(&self) -> usize {
        self.root.element.canonical_length()
    }

    /// Whether this is a positive set without elements. Its search has one vertex all the same.
    pub(crate) fn is_void(&self) -> bool {
        self.set == Set::Positive && self.inf() < 0
    }

    /// Whether the whole set was visited.
    pub fn is_complete(&self) -> bool {
        self.stopped().is_none()
    }

    /// Why the set is not complete.
    pub fn stopped(&self) -> Option<Stop> {
        Stop::of(self.search.outcome())
    }

    /// Whether y belongs to the set.
    ///
    /// # Errors
    ///
    /// [`Error::Stopped`] if the set is not complete and y might lie in the rest of it.
    pub fn contains(&self, y: &Element) -> Result<bool> {
        let Some(key) = self.key(y)? else {
            return Ok(false);
        };
        let found = self.search.contains(&key).map_err(Error::search)?;
        Ok(self.certain(found.then_some(()))?.is_some())
    }

    /// A checked conjugator from the enumerated element to y, if y belongs to the set.
    ///
    /// # Errors
    ///
    /// As for [`SummitSet::contains`].
    pub fn conjugator(&self, y: &Element) -> Result<Option<Vec<i32>>> {
        let spell = |c| conjugator::word(&self.input, y, c);
        self.way_to(y)?.map(spell).transpose()
    }

    /// A conjugator from the input to y, if y belongs to the set.
    pub(crate) fn way_to(&self, y: &Element) -> Result<Option<Element>> {
        let Some(key) = self.key(y)? else {
            return Ok(None);
        };
        let reached = self.certain(self.trace(&key)?)?;
        (reached.map(|reached| reached.conjugator_to(&self.graph, y))).transpose()
    }

    /// The element at which the spanning tree enters an orbit, if the search has found that orbit.
    pub(crate) fn trace(&self, key: &[u64]) -> Result<Option<Conjugate>> {
        let graph = &self.graph;
        let path = self.search.path(graph, key).map_err(Error::search)?;
        (path.map(|path| self.root.follow(graph, &path[1..]))).transpose()
    }

    /// Not having found something proves nothing unless the set is complete.
    fn certain<T>(&self, found: Option<T>) -> Result<Option<T>> {
        match (&found, self.stopped()) {
            (None, Some(stop)) => Err(Error::Stopped(stop)),
            _ => Ok(found),
        }
    }

    /// The key of the orbit of y, or `None` if y evidently lies outside the set. Keys are defined
    /// only for elements with the right length that the symmetries bring back.
    fn key(&self, y: &Element) -> Result<Option<Vec<u64>>> {
        let root = &self.root.element;
        root.group().require(y)?;
        if self.set == Set::Positive {
            return Ok((y.inf() >= 0).then(|| self.graph.key(y.packed())));
        }
        let fits = |y: &Element| (y.inf(), y.sup()) == (root.inf(), root.sup());
        if !fits(y) {
            return Ok(None);
        }
        if self.graph.cycles() {
            if y.is_rigid() != root.is_rigid() {
                return Ok(None);
            }
            // Brent's method: look for y itself until the trajectory closes elsewhere.
            let (mut walker, mut mark) = (y.cycling(), y.clone());
            let mut steps = 1_u64;
            while walker != *y && !root.is_rigid() {
                if walker == mark || !fits(&walker) {
                    return Ok(None);
                }
                if steps.is_power_of_two() {
                    mark = walker.clone();
                }
                (walker, steps) = (walker.cycling(), steps + 1);
            }
        }
        Ok(Some(self.graph.key(y.packed())))
    }
}

impl fmt::Debug for SummitSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SummitSet")
            .field("set", &self.set)
            .field("size", &self.size())
            .field("stopped", &self.stopped())
            .finish_non_exhaustive()
    }
}
