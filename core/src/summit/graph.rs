//! The quotient of a summit graph by its symmetries, in the form that the search takes.

use std::sync::{Arc, OnceLock};

use super::arrows::VertexArrows;
use super::atoms::{AtomSet, Bits};
use super::bulk::{self, Bulk, Parameters};
use super::colour::Colours;
use super::neighbour_keys::NeighbourKeys;
use super::orbit::{Orbits, Symmetry};
use super::periodic;
use super::shape::{Shape, SummitKind};
use super::split::{Lesson, Splits, Teacher};
use super::stored;
use crate::engine::{Engine, Kernel};
use crate::form::NormalForm;
use crate::form::Packed;
use crate::structure::{Garside, accelerated};
use crate::watch::need;

/// With more words in a key, a vertex is slow enough to look at the clock for every atom.
const SLOW_KEY: usize = 32;

/// The same holds with more atoms, however short the key.
const SLOW_ATOMS: usize = 256;

/// How often the search may hold one key at the same time, with the slack of its buffers.
const KEY_COPIES: usize = 6;

/// An arrow of a summit graph, from some element y.
pub struct PackedArrow {
    /// The minimal conjugator.
    pub label: Packed,
    /// The conjugate of y by it.
    pub target: Packed,
    /// The key of the target's orbit.
    pub key: Vec<u64>,
    /// Whether the label divides ι(y).
    pub black: bool,
    /// Whether it divides ι(y⁻¹).
    pub grey: bool,
}

/// Collects the neighbours of a sequence of vertices.
pub struct Neighbours<'a> {
    /// The keys of the neighbours, one after another.
    pub keys: &'a mut Vec<u64>,
    /// For each vertex, where its neighbours end in `keys`, and the number of elements in its orbit.
    pub vertices: &'a mut Vec<(usize, u64)>,
    /// A vertex lists itself once for all its evident loops. These are the others, each counted for all
    /// elements of its orbit.
    pub unlisted_loops: u64,
    /// Whether to give up.
    pub stopped: &'a dyn Fn() -> bool,
}

impl Neighbours<'_> {
    #[inline]
    pub(super) fn close_vertex(&mut self, orbit_size: u64) {
        self.vertices.push((self.keys.len(), orbit_size));
    }

    /// Closes the vertex with this key, which has some evident loops besides what has been listed.
    #[inline]
    pub(super) fn close_with_loops(&mut self, key: &[u64], orbit_size: u64, loops: usize) {
        if loops > 0 {
            self.keys.extend_from_slice(key);
            self.unlisted_loops += (loops as u64 - 1) * orbit_size;
        }
        self.close_vertex(orbit_size);
    }
}

/// A summit graph. The search sees its orbits, each as a *key*. The other methods lead back to its
/// elements, which all their arguments must be.
pub trait SummitGraph: Send + Sync {
    /// The number of words in a key, at least 1.
    fn key_words(&self) -> usize;
    /// Gives `out` the neighbours of each of `keys`, which were reached from the root `side`.
    /// Returns early once it is stopped.
    fn expand(&self, side: usize, keys: &[u64], out: &mut Neighbours);
    /// The key of the orbit of y.
    fn key(&self, y: &Packed) -> Vec<u64>;
    /// The element that a key stands for.
    fn element(&self, key: &[u64]) -> Packed;
    /// Whether keys that were read from a job can be trusted: the last words of each of `entries`, which
    /// are `stride` words long. Those that are to be `followed` are tested thoroughly.
    fn are_keys(&self, entries: &[u64], stride: usize, followed: bool) -> bool;
    /// Whether orbits are closed under cycling as well as under τ.
    fn cycles(&self) -> bool;
    /// The power of τ that orbits are closed under. It is 1 except in a black or grey component.
    fn tau_step(&self) -> usize;
    /// Makes a search from two roots follow black arrows from the first and grey ones from the
    /// second. The sides then visit all images of the two components under the symmetries. Those
    /// lie in the sets of the roots, so they still meet exactly when the roots are conjugate.
    fn split_colours(&mut self);
    /// The arrows that start at y.
    fn arrows(&self, y: &Packed) -> Vec<PackedArrow>;
}

pub(crate) struct OrbitGraph<G> {
    kernel: Arc<Kernel<G>>,
    colours: Colours,
    /// The arrows that each side of a search follows.
    sides: [Colours; 2],
    tau_step: usize,
    shape: Shape,
    inf: i64,
    length: usize,
    bulk: OnceLock<Box<dyn Bulk>>,
    splits: Option<Splits>,
}

impl<G: Garside> OrbitGraph<G> {
    pub(crate) fn new(
        kernel: Arc<Kernel<G>>,
        (set, colours): (SummitKind, Colours),
        roots: &[&Packed],
    ) -> Self {
        let length = roots[0].words.len() / kernel.width;
        // A vertex, its inverse and two ends, each both unpacked and as a key in several buffers.
        need(
            4 * length,
            2 * kernel.g.simple_bytes() + KEY_COPIES * 8 * kernel.width,
        );
        let shape = (roots.iter())
            .map(|root| Shape::of(&kernel.g, set, &kernel.unpack(root)))
            .reduce(|a, b| {
                if a == b {
                    a
                } else {
                    Shape::general(set, length)
                }
            });
        let mut graph = Self {
            tau_step: colours.tau_step(roots[0].inf, length, kernel.tau_order),
            kernel,
            colours,
            sides: [colours; 2],
            shape: shape.unwrap_or(Shape::general(set, length)),
            inf: roots[0].inf,
            length,
            bulk: OnceLock::new(),
            splits: None,
        };
        if graph.kernel.classical.is_some() && colours == Colours::All {
            let (strands, root) = (graph.kernel.g.atoms() + 1, &roots[0].words[..]);
            graph.splits = Splits::of(strands, (graph.inf, root), graph.cycles());
        }
        graph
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
        Orbits::new(&self.kernel, symmetry, self.tau_step, self.inf, self.length)
    }

    fn arrows_at(&self, vertex: NormalForm<G::Simple>) -> VertexArrows<G::Simple> {
        let mut arrows = VertexArrows::new(self.shape, self.kernel.tau_order, vertex);
        arrows.arrow_bytes = KEY_COPIES * 8 * (self.key_words() + self.kernel.width);
        arrows
    }

    /// The key of the element with these factors, found from that element alone.
    #[inline(never)]
    fn key_of(&self, orbits: &mut Orbits<G>, factors: &[G::Simple]) -> Vec<u64> {
        let mut key = Vec::new();
        accelerated!(self.kernel.g, orbits.push_key(factors, &mut key));
        key
    }

    /// The way to expand this many vertices at once, if that is faster.
    fn bulk(&self, vertices: usize) -> Option<&dyn Bulk> {
        let parameters = Parameters {
            strands: self.kernel.g.atoms() + 1,
            inf: self.inf,
            length: self.length,
            key_words: self.key_words(),
            shape: self.shape,
            symmetry: self.symmetry(),
            tau_step: self.tau_step,
        };
        let backend = self
            .kernel
            .classical
            .filter(|&backend| parameters.suits(backend, vertices))?;
        Some(
            self.bulk
                .get_or_init(|| bulk::select(parameters, backend))
                .as_ref(),
        )
    }

    /// Expands some vertices by computing their arrows.
    fn compute(&self, colours: Colours, keys: &[u64], out: &mut Neighbours) {
        let rest = match self.bulk(keys.len() / self.key_words()) {
            Some(bulk) => bulk.expand(colours, keys, out),
            None => keys,
        };
        if !rest.is_empty() && !(out.stopped)() {
            self.expand_singly(colours, rest, out);
        }
    }

    /// Expands one vertex after another.
    fn expand_singly(&self, colours: Colours, keys: &[u64], out: &mut Neighbours) {
        let (g, width) = (&self.kernel.g, self.kernel.width);
        let mut arrows = self.arrows_at(NormalForm::delta_power(self.inf));
        (arrows.colours, arrows.keeps_loops) = (colours, false);
        let (mut orbits, mut neighbour_keys) = (self.orbits(), NeighbourKeys::new());
        let slow = self.key_words() > SLOW_KEY || g.atoms() > SLOW_ATOMS;
        let is_stopped = out.stopped;
        let stopped = || slow && is_stopped();
        accelerated!(g, {
            for (done, key) in keys.chunks_exact(self.key_words()).enumerate() {
                if done % 64 == 63 && (out.stopped)() {
                    return;
                }
                arrows.vertex.factors.clear();
                for i in 0..self.length {
                    let factor = g.unpack(&key[i * width..(i + 1) * width]);
                    arrows.vertex.factors.push(factor);
                }
                let weight = match arrows.compute(g, &stopped) {
                    true => self.push_all_keys(
                        &arrows,
                        &mut orbits,
                        &mut neighbour_keys,
                        out.keys,
                        &stopped,
                    ),
                    false => None,
                };
                match weight {
                    Some(weight) => out.close_with_loops(key, weight, arrows.loops),
                    None => return,
                }
            }
        })
    }

    /// Appends the keys of the ends of some arrows. Returns the size of the orbit of their start, or
    /// `None` if `stopped` cut that short: thousands of arrows, each with many τ-images, take long.
    #[inline(always)]
    fn push_all_keys(
        &self,
        arrows: &VertexArrows<G::Simple>,
        orbits: &mut Orbits<G>,
        neighbour_keys: &mut NeighbourKeys<G::Simple>,
        keys: &mut Vec<u64>,
        stopped: &impl Fn() -> bool,
    ) -> Option<u64> {
        let (g, y) = (&self.kernel.g, &arrows.vertex);
        if self.symmetry() == Symmetry::Cycling {
            return neighbour_keys.push_keys(
                (g, orbits),
                y,
                (&arrows.labels, &arrows.targets),
                keys,
                stopped,
            );
        }
        for i in 0..arrows.labels.len() {
            orbits.push_key(&arrows.targets[i * self.length..][..self.length], keys);
            if stopped() {
                return None;
            }
        }
        Some(orbits.size(&y.factors))
    }
}

impl<G: Garside> Teacher for OrbitGraph<G> {
    fn lesson(&self, words: &[u64], stopped: &dyn Fn() -> bool) -> Option<Lesson> {
        let (g, blocks) = (&self.kernel.g, 0..self.kernel.g.atoms().div_ceil(64));
        let mut arrows = self.arrows_at(self.kernel.unpack(&self.element(words)));
        arrows.keeps_loops = false;
        arrows.by_rho(g, stopped).then_some(())?;
        let commuting = |block| {
            let bits = g.commuting_atoms(&arrows.vertex.factors, self.inf, block);
            Bits(bits).map(move |bit| 64 * block + bit)
        };
        let first_atom = |label| AtomSet::prefixes(g, label).first();
        let ends = NormalForm {
            inf: self.inf,
            factors: std::mem::take(&mut arrows.targets),
        };
        Some(Lesson {
            loops: blocks.flat_map(commuting).collect(),
            atoms: arrows.labels.iter().filter_map(first_atom).collect(),
            ends: self.kernel.pack(&ends).words,
        })
    }

    fn cycling(&self, words: Vec<u64>) -> Vec<u64> {
        let inf = self.inf;
        self.kernel.cycling(&Packed { inf, words }).words
    }

    fn expand_all(&self, keys: &[u64], out: &mut Neighbours) {
        self.compute(Colours::All, keys, out);
    }
}

impl<G: Garside> SummitGraph for OrbitGraph<G> {
    fn key_words(&self) -> usize {
        (self.length * self.kernel.width).max(1)
    }

    fn expand(&self, side: usize, keys: &[u64], out: &mut Neighbours) {
        let (g, colours) = (&self.kernel.g, self.sides[side]);
        if self.shape == Shape::Periodic
            && g.atoms() <= 64
            && self.kernel.tau_order <= 2 * self.tau_step
        {
            let powers = (self.inf, self.tau_step as i64);
            match self.key_words() {
                1 => return periodic::expand::<G, 1>(g, powers, keys, out),
                2 => return periodic::expand::<G, 2>(g, powers, keys, out),
                3 => return periodic::expand::<G, 3>(g, powers, keys, out),
                4 => return periodic::expand::<G, 4>(g, powers, keys, out),
                _ => {}
            }
        }
        match &self.splits {
            Some(splits) if colours == Colours::All => splits.expand(self, keys, out),
            _ => self.compute(colours, keys, out),
        }
    }

    fn key(&self, y: &Packed) -> Vec<u64> {
        self.key_of(&mut self.orbits(), &self.kernel.unpack(y).factors)
    }

    fn element(&self, key: &[u64]) -> Packed {
        Packed {
            inf: self.inf,
            words: key[..self.length * self.kernel.width].to_vec(),
        }
    }

    fn are_keys(&self, entries: &[u64], stride: usize, followed: bool) -> bool {
        let (mut factors, mut code) = (Vec::new(), Vec::new());
        entries.chunks_exact(stride).all(|entry| {
            let key = &entry[stride - self.key_words()..];
            if self.length == 0 {
                return key == [0];
            }
            stored::read_factors(&self.kernel, key, followed, (&mut factors, &mut code))
                && (!followed || stored::has_shape(&self.kernel.g, self.shape, &factors, self.inf))
        })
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

    fn arrows(&self, y: &Packed) -> Vec<PackedArrow> {
        let g = &self.kernel.g;
        let (mut arrows, mut orbits) = (self.arrows_at(self.kernel.unpack(y)), self.orbits());
        arrows.colours = self.colours;
        accelerated!(g, arrows.compute(g, &|| false));
        // An arrow has a colour as soon as one of its atoms has.
        let initial_atoms = |y: &NormalForm<G::Simple>| {
            (y.factors.first()).map_or_else(AtomSet::default, |first| AtomSet::prefixes(g, first))
        };
        let (black, grey) = (
            initial_atoms(&arrows.vertex),
            initial_atoms(&arrows.vertex.inverse(g)),
        );
        let arrow = |(i, label)| {
            let target = NormalForm {
                inf: self.inf,
                factors: arrows.targets[i * self.length..(i + 1) * self.length].to_vec(),
            };
            PackedArrow {
                label: self.kernel.pack_simple(label),
                target: self.kernel.pack(&target),
                key: self.key_of(&mut orbits, &target.factors),
                black: accelerated!(g, black.divides(g, label)),
                grey: accelerated!(g, grey.divides(g, label)),
            }
        };
        arrows.labels.iter().enumerate().map(arrow).collect()
    }
}
