//! The quotient of a summit graph by its symmetries, in the form that the search takes.

use std::sync::Arc;

use super::Set;
use super::arrows::Arrows;
use super::colour::Colours;
use super::orbit::{Orbits, Symmetry};
use super::shape::Shape;
use crate::element::Packed;
use crate::element::form::Form;
use crate::engine::Structure;
use crate::structure::{Garside, accelerated};

/// With more words in a key, a vertex is slow enough to look at the clock for every atom.
const SLOW_KEY: usize = 32;

/// The same holds with more atoms, however short the key.
const SLOW_ATOMS: usize = 256;

/// An arrow of a summit graph.
pub(crate) struct Arrow {
    pub(crate) label: Packed,
    pub(crate) target: Packed,
    /// The key of the target's orbit.
    pub(crate) key: Vec<u64>,
    /// Whether the label divides ι(y), and whether it divides ι(y⁻¹).
    pub(crate) black: bool,
    pub(crate) grey: bool,
}

/// A summit graph. The search sees its orbits, and these methods lead back to its elements, which
/// all arguments must be.
pub(crate) trait SummitGraph: garside_jobs::Graph + Send {
    /// The key of the orbit of y.
    fn key(&self, y: &Packed) -> Vec<u64>;
    /// The element that a key stands for.
    fn element(&self, key: &[u64]) -> Packed;
    /// Whether orbits are closed under cycling as well as under τ.
    fn cycles(&self) -> bool;
    /// The power of τ that orbits are closed under. It is 1 except in a black or grey component.
    fn tau_step(&self) -> usize;
    /// Makes a search from two roots follow black arrows from the first and grey ones from the
    /// second. The sides then visit all images of the two components under the symmetries. Those
    /// lie in the sets of the roots, so they still meet exactly when the roots are conjugate.
    fn split_colours(&mut self);
    /// The arrows that start at y.
    fn arrows(&self, y: &Packed) -> Vec<Arrow>;
}

pub(crate) struct Graph<G> {
    structure: Arc<Structure<G>>,
    colours: Colours,
    /// The arrows that each side of a search follows.
    sides: [Colours; 2],
    tau_step: usize,
    shape: Shape,
    inf: i64,
    length: usize,
}

impl<G: Garside> Graph<G> {
    pub(crate) fn new(structure: Arc<Structure<G>>, set: Set, roots: &[&Packed]) -> Self {
        let length = roots[0].words.len() / structure.width;
        let (set, colours) = set.parts();
        let shape = (roots.iter())
            .map(|root| Shape::of(&structure.g, set, &structure.unpack(root)))
            .reduce(|a, b| {
                if a == b {
                    a
                } else {
                    Shape::general(set, length)
                }
            });
        Self {
            tau_step: colours.tau_step(roots[0].inf, length, structure.tau_order),
            structure,
            colours,
            sides: [colours; 2],
            shape: shape.unwrap_or(Shape::general(set, length)),
            inf: roots[0].inf,
            length,
        }
    }

    fn symmetry(&self) -> Symmetry {
        match self.shape {
            _ if self.length < 2 || self.colours == Colours::Grey => Symmetry::Tau,
            Shape::Summit | Shape::Periodic => Symmetry::Tau,
            Shape::Rigid => Symmetry::Rotation,
            Shape::Circuits(_) => Symmetry::Cycling,
        }
    }

    fn orbits(&self) -> Orbits<'_, G> {
        let symmetry = self.symmetry();
        Orbits::new(
            &self.structure,
            symmetry,
            self.tau_step,
            self.inf,
            self.length,
        )
    }

    fn arrows_at(&self, vertex: Form<G::Simple>) -> Arrows<G::Simple> {
        Arrows::new(self.shape, self.structure.tau_order, vertex)
    }

    /// Appends the key of each of `count` elements whose factors follow one another. A power of Δ
    /// has no factors, and its key is one zero word.
    fn push_keys(
        &self,
        orbits: &mut Orbits<G>,
        factors: &[G::Simple],
        count: usize,
        keys: &mut Vec<u64>,
    ) {
        accelerated!(self.structure.g, {
            if self.length == 0 {
                return keys.resize(keys.len() + count, 0);
            }
            for i in 0..count {
                orbits.push_key(&factors[i * self.length..(i + 1) * self.length], keys);
            }
        })
    }
}

impl<G: Garside> garside_jobs::Graph for Graph<G> {
    fn key_words(&self) -> usize {
        (self.length * self.structure.width).max(1)
    }

    fn expand(&self, side: usize, keys: &[u64], out: &mut garside_jobs::Arrows) {
        let (g, width) = (&self.structure.g, self.structure.width);
        let mut arrows = self.arrows_at(Form::delta_power(self.inf));
        arrows.colours = self.sides[side];
        let mut orbits = self.orbits();
        let slow = self.key_words() > SLOW_KEY || g.atoms() > SLOW_ATOMS;
        accelerated!(g, {
            for (done, key) in keys.chunks_exact(self.key_words()).enumerate() {
                if done % 64 == 63 && out.stopped() {
                    return;
                }
                arrows.vertex.factors.clear();
                for i in 0..self.length {
                    let factor = g.unpack(&key[i * width..(i + 1) * width]);
                    arrows.vertex.factors.push(factor);
                }
                if !arrows.compute(g, &|| slow && out.stopped()) {
                    return;
                }
                // Thousands of arrows, each with many τ-images, take long enough to be stopped too.
                let (count, mut keyed) = (arrows.labels.len(), 0);
                while keyed < count {
                    let batch = if slow { 1 } else { count };
                    let factors = &arrows.targets[keyed * self.length..];
                    self.push_keys(&mut orbits, factors, batch, out.targets());
                    keyed += batch;
                    if slow && out.stopped() {
                        return;
                    }
                }
                out.close_vertex(orbits.size(&arrows.vertex.factors));
            }
        })
    }
}

impl<G: Garside> SummitGraph for Graph<G> {
    fn key(&self, y: &Packed) -> Vec<u64> {
        let (y, mut key) = (self.structure.unpack(y), Vec::new());
        self.push_keys(&mut self.orbits(), &y.factors, 1, &mut key);
        key
    }

    fn element(&self, key: &[u64]) -> Packed {
        Packed {
            inf: self.inf,
            words: key[..self.length * self.structure.width].to_vec(),
        }
    }

    fn cycles(&self) -> bool {
        self.symmetry() != Symmetry::Tau
    }

    fn tau_step(&self) -> usize {
        self.tau_step
    }

    fn split_colours(&mut self) {
        self.sides = [Colours::Black, Colours::Grey];
    }

    fn arrows(&self, y: &Packed) -> Vec<Arrow> {
        let g = &self.structure.g;
        let (mut arrows, mut orbits) = (self.arrows_at(self.structure.unpack(y)), self.orbits());
        arrows.colours = self.colours;
        accelerated!(g, arrows.compute(g, &|| false));
        let inverse = arrows.vertex.inverse(g);
        let divides = |label: &G::Simple, y: &Form<G::Simple>| {
            (y.factors.first()).is_some_and(|first| accelerated!(g, g.meet(label, first)) == *label)
        };
        let arrow = |(i, label)| {
            let target = Form {
                inf: self.inf,
                factors: arrows.targets[i * self.length..(i + 1) * self.length].to_vec(),
            };
            let mut key = Vec::new();
            self.push_keys(&mut orbits, &target.factors, 1, &mut key);
            Arrow {
                label: self.structure.pack_simple(label),
                target: self.structure.pack(&target),
                key,
                black: divides(label, &arrows.vertex),
                grey: divides(label, &inverse),
            }
        };
        arrows.labels.iter().enumerate().map(arrow).collect()
    }
}
