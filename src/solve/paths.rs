//! From the orbits that a search visits back to elements and conjugators.

use garside_core::form::Packed;
use garside_core::watch::need;
use garside_jobs::{Search, Settings};

use super::graph::SearchGraph;
use super::rotation::Rotations;
use crate::element::Element;
use crate::error::{Error, Result, Stop};

/// A conjugate of some input element, with the conjugator from the input to it.
#[derive(Clone)]
pub(crate) struct Conjugate {
    pub(crate) element: Element,
    pub(crate) conjugator: Element,
}

impl Conjugate {
    /// Slides x until it lies on a sliding circuit.
    pub(crate) fn slide_to_circuit(x: &Element, settings: &Settings) -> Result<Self> {
        let on_circuit = x
            .engine()
            .slide_to_circuit(x.packed(), &|| Stop::due(settings).is_some());
        let stop = || Error::Stopped(Stop::due(settings).unwrap_or(Stop::Interrupted));
        let (element, conjugator) = on_circuit.ok_or_else(stop)?;
        Ok(Self {
            element: x.sibling(element),
            conjugator: x.sibling(conjugator),
        })
    }

    /// The same as a function, for the algorithms on periodic braids.
    pub(crate) fn slider(settings: &Settings) -> impl Fn(&Element) -> Result<(Element, Element)> {
        |x| Self::slide_to_circuit(x, settings).map(|end| (end.element, end.conjugator))
    }

    /// An input as its own conjugate.
    pub(crate) fn itself(x: &Element) -> Self {
        Self {
            element: x.clone(),
            conjugator: x.group().identity(),
        }
    }

    /// Follows the spanning tree of a search from this conjugate to an orbit that it has found.
    pub(crate) fn reach(&self, graph: &SearchGraph, search: &Search, key: &[u64]) -> Result<Self> {
        let path = search.path(graph, key).map_err(Error::search)?;
        let path = path.ok_or_else(|| Error::Check("a visited orbit has no path".into()))?;
        self.follow(graph, &path[1..])
    }

    /// Follows arrows through the orbits with the given keys, taking the first that fits each time.
    pub(crate) fn follow(&self, graph: &SearchGraph, keys: &[impl AsRef<[u64]>]) -> Result<Self> {
        let mut at = self.element.packed().clone();
        let mut labels = vec![self.conjugator.clone()];
        for key in keys {
            let mut arrows = graph.arrows(&at).into_iter();
            let arrow = (arrows.find(|arrow| arrow.key == key.as_ref()))
                .ok_or_else(|| Error::Check("an arrow of the spanning tree is missing".into()))?;
            labels.push(self.element.sibling(arrow.label));
            at = arrow.target;
        }
        Ok(Self {
            element: self.element.sibling(at),
            conjugator: self.element.group().product(&labels)?,
        })
    }

    /// The conjugator from the input to `target`, which lies in the same orbit as this conjugate.
    /// Cycling goes round in one direction, so both ends set out and the first to arrive wins.
    pub(crate) fn conjugator_to(&self, graph: &SearchGraph, target: &Element) -> Result<Element> {
        let group = target.group();
        if self.element == *target {
            return Ok(self.conjugator.clone());
        } else if let Some(way) = self.rotation_to(graph, target) {
            return self.conjugator.product(&way);
        }
        let mut walks = [Orbit::of(graph, &self.element), Orbit::of(graph, target)];
        let mut steps = [(); 2].map(|()| Vec::with_capacity(16));
        loop {
            for (side, goal) in [target, &self.element].into_iter().enumerate() {
                let (element, step) = (walks[side].next())
                    .ok_or_else(|| Error::Check("two orbits share a key".into()))?;
                steps[side].push(step);
                if element == *goal {
                    let way = group.product(&steps[side])?;
                    return (self.conjugator).product(&if side == 0 { way } else { way.inverse() });
                }
            }
        }
    }

    /// The shorter way round to `target`, if the two are long and rigid.
    fn rotation_to(&self, graph: &SearchGraph, target: &Element) -> Option<Element> {
        let way = |from: &Element, to: &Element| {
            let rotations =
                Rotations::of(from.engine(), from.packed()).filter(|_| graph.cycles())?;
            let step = graph.tau_step() as i64;
            let twist = |last: &Element| Some(last.tau(-step)).filter(|image| image != to);
            let goals = std::iter::successors(Some(to.clone()), twist).zip(0..);
            let reach =
                |(goal, twists): (Element, i64)| Some((rotations.reach(goal.packed(), 0)?, twists));
            let (cyclings, twists) = goals.filter_map(reach).min()?;
            let mut conjugator = rotations.conjugator(cyclings);
            conjugator.inf = twists * step;
            Some(((cyclings, twists), from.sibling(conjugator)))
        };
        let (length, there) = way(&self.element, target)?;
        let back = way(target, &self.element).filter(|(other, _)| *other < length);
        Some(back.map_or(there, |(_, back)| back.inverse()))
    }
}

/// The elements of an orbit: all τ-images of one element, then those of its cycling, and so on.
/// Each comes with the conjugator to it from the one before.
pub(crate) struct Orbit {
    cycles: bool,
    /// The power of τ that stands for τ. See `SummitGraph::tau_step`.
    step: i64,
    /// The distinct τ-images of the first element.
    images: Vec<Element>,
    current: Element,
    /// The power of τ to apply to `current` next.
    power: usize,
}

impl Orbit {
    pub(crate) fn of(graph: &SearchGraph, y: &Element) -> Self {
        let step = graph.tau_step() as i64;
        let twist = |last: &Element| Some(last.tau(step)).filter(|image| image != y);
        need(
            y.engine().tau_order() / step as usize,
            8 * y.packed().words.len(),
        );
        Self {
            cycles: graph.cycles(),
            step,
            images: std::iter::successors(Some(y.clone()), twist).collect(),
            current: y.clone(),
            power: 0,
        }
    }

    /// The next element alone, which is cheaper.
    pub(crate) fn next_element(&mut self) -> Option<Element> {
        if self.power == self.images.len() {
            let cycled = self.cycles.then(|| self.current.cycling())?;
            if self.images.contains(&cycled) {
                return None;
            }
            (self.current, self.power) = (cycled, 0);
        }
        self.power += 1;
        Some(match self.power {
            1 => self.current.clone(),
            power => self.current.tau((power as i64 - 1) * self.step),
        })
    }
}

impl Iterator for Orbit {
    type Item = (Element, Element);

    fn next(&mut self) -> Option<Self::Item> {
        let mut step = Packed::delta_power(0);
        if self.power == self.images.len() {
            // Undo the twists and cycle: Δ^-k·ι = τᵏ(ι)·Δ^-k.
            let twists = (self.power as i64 - 1) * self.step;
            step = self.current.initial_factor().tau(twists).packed().clone();
            step.inf = -twists;
        } else if self.power > 0 {
            step.inf = self.step;
        }
        Some((self.next_element()?, self.current.sibling(step)))
    }
}
