//! The summit sets by name, and their graphs in the form that the search takes.

use std::ops::Deref;
use std::sync::Arc;

use garside_core::form::Packed;
use garside_core::summit::{Colours, Neighbours, SummitGraph, SummitKind};
use garside_core::watch::{self, Budget, Halt, Limits, unwatched};
use garside_jobs::{Goal, Graph, Search, Settings};

use super::positive::PositiveGraph;
use crate::element::Element;
use crate::error::{Error, Result, Stop};
use crate::names::names;

/// A finite set of conjugates. SC ⊆ USS ⊆ SSS depend only on the conjugacy class.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Set {
    /// The set of sliding circuits: the conjugates that iterated cyclic sliding brings back.
    #[default]
    Sc,
    /// The ultra summit set: the super summit elements that iterated cycling brings back.
    Uss,
    /// The super summit set: the conjugates of least canonical length.
    Sss,
    /// The black component of the ultra summit set that sliding leads to: what partial cyclings
    /// reach from there. For an ultra summit element, that is its own component.
    Black,
    /// The grey component, likewise: what partial twisted decyclings reach.
    Grey,
    /// The positive conjugates, of any infimum and length. There may be none.
    Positive,
}

names!(Set, "set": Sc = "sc", Uss = "uss", Sss = "sss", Black = "black", Grey = "grey" | "gray", Positive = "positive");

impl Set {
    /// The summit set that this set lies in, and the arrows that connect it.
    fn parts(self) -> (SummitKind, Colours) {
        match self {
            Self::Sc => (SummitKind::Sc, Colours::All),
            Self::Uss => (SummitKind::Uss, Colours::All),
            Self::Sss => (SummitKind::Sss, Colours::All),
            Self::Black => (SummitKind::Uss, Colours::Black),
            Self::Grey => (SummitKind::Uss, Colours::Grey),
            Self::Positive => unreachable!("the positive set lies in no summit set"),
        }
    }
}

/// A [`SummitGraph`] that can be searched.
pub(crate) struct SearchGraph {
    graph: Arc<dyn SummitGraph>,
    /// That of the call which made it.
    budget: Option<Budget>,
    /// Whether its keys may come from a job.
    has_stored_keys: bool,
    /// The side whose arrows a search from one root follows.
    side: usize,
}

impl SearchGraph {
    /// The graph of the summit sets of `roots`, which lie on sliding circuits and have the same
    /// infimum and length.
    pub(crate) fn new(set: Set, roots: &[&Element]) -> Self {
        let packed: Vec<_> = roots.iter().map(|root| root.packed()).collect();
        Self::holding(roots[0].group().graph(set.parts(), &packed).into())
    }

    /// The graph of any set of one element on a sliding circuit.
    pub(crate) fn of(set: Set, root: &Element) -> Result<Self> {
        Ok(match set {
            Set::Positive => Self::holding(Arc::new(PositiveGraph::new(root)?)),
            _ => Self::new(set, &[root]),
        })
    }

    fn holding(graph: Arc<dyn SummitGraph>) -> Self {
        Self {
            graph,
            budget: watch::budget(),
            has_stored_keys: false,
            side: 0,
        }
    }

    /// See [`SummitGraph::split_colours`].
    pub(crate) fn split_colours(&mut self) {
        let graph = Arc::get_mut(&mut self.graph).expect("no search has begun");
        graph.split_colours();
    }

    /// Makes `settings` test the keys that a job gives for this graph, and distrusts them from now on.
    pub(crate) fn check_stored_keys(&mut self, settings: &mut Settings) {
        let graph = Arc::clone(&self.graph);
        let check = move |entries: &[u64], stride, open| graph.are_keys(entries, stride, open);
        settings.key_check = Some(Arc::new(check));
        self.has_stored_keys = true;
    }

    /// The element of a key that a search has listed.
    pub(crate) fn listed(&self, key: &[u64]) -> Result<Packed> {
        if self.has_stored_keys && !self.are_keys(key, key.len(), true) {
            let cause = "the job is damaged: a stored key is no element of the set";
            return Err(Error::Search(cause.into()));
        }
        Ok(self.element(key))
    }

    /// Searches this graph, in the job of `settings` if they have one.
    pub(crate) fn search(&mut self, goal: &Goal, settings: &Settings) -> Result<Search> {
        if settings.job.is_none() {
            return search(self, goal, settings);
        }
        let mut settings = settings.clone();
        self.check_stored_keys(&mut settings);
        search(self, goal, &settings)
    }

    /// The black and the grey arrows of the sets of sliding circuits of `roots`, with the keys of the
    /// whole graph. A search visits the images of one component under τ and cycling.
    pub(crate) fn of_each_colour(roots: &[&Element]) -> [Self; 2] {
        [0, 1].map(|side| {
            let mut graph = Self::new(Set::Sc, roots);
            graph.split_colours();
            Self { side, ..graph }
        })
    }

    /// Visits about `elements` elements of the set of `root`, in this process and outside any job.
    pub(crate) fn sample(
        &self,
        root: &Element,
        elements: u64,
        settings: &Settings,
    ) -> Result<Search> {
        let goal = Goal::Enumerate {
            root: self.key(root.packed()),
        };
        let settings = Settings {
            max_size: Some(elements),
            exchange: None,
            job: None,
            ..settings.clone()
        };
        let search = search(self, &goal, &settings)?;
        match Stop::of(search.outcome()) {
            None | Some(Stop::MaxSize) => Ok(search),
            Some(stop) => Err(Error::Stopped(stop)),
        }
    }
}

impl Deref for SearchGraph {
    type Target = dyn SummitGraph;

    fn deref(&self) -> &Self::Target {
        self.graph.as_ref()
    }
}

impl Graph for SearchGraph {
    fn key_words(&self) -> usize {
        self.graph.key_words()
    }

    fn expand(&self, side: usize, from: &[u64], out: &mut garside_jobs::Arrows) {
        expand_watched(self.budget, out, |out| {
            let (keys, vertices, stopped) = out.parts();
            let mut neighbours = Neighbours {
                keys,
                vertices,
                unlisted_loops: 0,
                stopped: &stopped,
            };
            self.graph.expand(side + self.side, from, &mut neighbours);
            let loops = neighbours.unlisted_loops;
            drop(stopped);
            out.count_unlisted(loops);
        });
    }
}

/// Runs a search. It keeps to its limits by itself, and must not be unwound.
pub(crate) fn search(graph: &dyn Graph, goal: &Goal, settings: &Settings) -> Result<Search> {
    unwatched(|| garside_jobs::search(graph, goal, settings)).map_err(Error::search)
}

/// Expands some vertices under the limits of their search, and a share of `budget`.
pub(crate) fn expand_watched(
    budget: Option<Budget>,
    out: &mut garside_jobs::Arrows,
    expand: impl FnOnce(&mut garside_jobs::Arrows),
) {
    let (stop, deadline, threads) = out.limits();
    let limits = Limits {
        stop: stop.as_ref(),
        deadline,
        budget: budget.map(|budget| Budget {
            sharers: budget.sharers * threads as u64,
            ..budget
        }),
    };
    if let Err(halt) = watch::watched(limits, || expand(out)) {
        // Even if all vertices have been closed, the work on them was not done.
        out.parts().1.clear();
        if let Halt::Memory { .. } = halt {
            out.refuse(Error::from(halt).to_string());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_expansion_that_is_cut_short_closes_no_vertex() {
        let budget = Budget {
            bytes: Some(1 << 30),
            default: || 0,
            sharers: 1,
        };
        let closed = [0, 1 << 31].map(|bytes| {
            let mut out = garside_jobs::Arrows::default();
            expand_watched(Some(budget), &mut out, |out| {
                out.close_vertex(1);
                watch::need(1, bytes);
            });
            out.parts().1.len()
        });
        assert_eq!(closed, [1, 0]);
    }
}
