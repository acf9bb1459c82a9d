//! Counting the cycling orbits and the black and grey components of an ultra summit set.
//!
//! The count looks at one element of each orbit under τ and cycling c, which are automorphisms that
//! keep colours (Birman, Gebhardt and González-Meneses, *Conjugacy in Garside groups II*, §3.3).
//!
//! On black components c acts trivially (Proposition 2.21). On grey ones it acts as τ: with more
//! than one factor, the twisted decycling of c(y) is τ of the sliding of y, and both steps are grey
//! paths; with one, c = τ^-inf, and τ^sup keeps every grey component. So the components over a
//! connected part of the quotient are the τ-images of one, and their number is the greatest common
//! divisor of the powers of τ met round the loops of that part.

use garside_core::form::Packed;
use garside_core::gcd;
use garside_jobs::Settings;

use super::graph::Set;
use super::quotient::{Quotient, Way};
use super::summit_set::enumerate;
use crate::element::Element;
use crate::error::Result;
use crate::options::Options;

/// The shape of an ultra summit set. See [`components`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Components {
    /// The number of elements.
    pub size: u64,
    /// The number of arrows. At a power of Δ they have no colour.
    pub arrows: u64,
    /// The number of orbits under cycling.
    pub cycling_orbits: u64,
    /// The number of black arrows, including the two-coloured ones.
    pub black_arrows: u64,
    /// The number of grey arrows, including the two-coloured ones.
    pub grey_arrows: u64,
    /// The number of arrows that are both black and grey.
    pub two_coloured_arrows: u64,
    /// The number of connected components that the black arrows leave.
    pub black_components: u64,
    /// The number of connected components that the grey arrows leave.
    pub grey_components: u64,
}

/// Counts the cycling orbits, the coloured arrows and the components of the ultra summit set of x.
///
/// ```
/// use garside::{Group, Options, components};
///
/// let x = Group::braid(4)?.parse("1 2 3 2 2 1 3 1 3")?;
/// let shape = components(&x, &Options::new())?;
/// assert_eq!((shape.size, shape.cycling_orbits), (6, 2));
/// assert_eq!((shape.black_components, shape.grey_components), (2, 1));
/// # Ok::<(), garside::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Stopped`](crate::Error::Stopped) if a limit comes first, and
/// [`Error::Limit`](crate::Error::Limit) if a table of the orbits does not fit in memory.
pub fn components(x: &Element, options: &Options) -> Result<Components> {
    options.watched(|settings| count(x, options, settings))
}

fn count(x: &Element, options: &Options, settings: &Settings) -> Result<Components> {
    let set = enumerate(x, Set::Uss, options)?;
    let quotient = Quotient::of(&set, settings)?;
    let order = quotient.engine.tau_order();
    // τ^inf keeps every black component, and τ^sup every grey one (Proposition 2.19).
    let moduli = [set.inf(), set.root.element.sup()]
        .map(|power| gcd(power.rem_euclid(order as i64) as usize, order));
    let mut covers = moduli.map(|modulus| Cover::new(quotient.len(), modulus));
    let mut counts = Components::default();
    quotient.batches(&set.search, |batch| {
        for orbit in quotient.map(batch, |(number, y)| survey(&quotient, *number, y, moduli))? {
            counts.size += orbit.size;
            counts.arrows += orbit.size * orbit.arrows[0];
            counts.black_arrows += orbit.size * orbit.arrows[1];
            counts.grey_arrows += orbit.size * orbit.arrows[2];
            counts.two_coloured_arrows += orbit.size * orbit.arrows[3];
            counts.cycling_orbits += orbit.cycling_orbits;
            for (colour, target, power) in orbit.links {
                covers[colour].link(orbit.number, target, power);
            }
        }
        Ok(())
    })?;
    [counts.black_components, counts.grey_components] = covers.map(Cover::components);
    Ok(counts)
}

/// What one orbit contributes.
struct Survey {
    number: usize,
    size: u64,
    cycling_orbits: u64,
    /// All arrows at one element, then the black, the grey and the two-coloured ones.
    arrows: [u64; 4],
    /// A colour, an orbit and a power of τ, as [`Cover::link`] takes them.
    links: Vec<(usize, usize, usize)>,
}

/// The power of τ as which a way acts on black components, and on grey ones.
fn powers(way: &Way) -> [usize; 2] {
    [way.twists, way.twists + way.cyclings]
}

fn survey(quotient: &Quotient, number: usize, y: &Packed, moduli: [usize; 2]) -> Result<Survey> {
    let (period, round) = quotient.stabilizer(y)?;
    let (mut arrows, mut links) = ([0; 4], Vec::new());
    for (colour, power) in powers(&round).into_iter().enumerate() {
        links.push((colour, number, gcd(period, power)));
    }
    for (arrow, target) in quotient.arrows(y, |_| true)? {
        let kinds = [true, arrow.black, arrow.grey, arrow.black && arrow.grey];
        for (count, kind) in arrows.iter_mut().zip(kinds) {
            *count += u64::from(kind);
        }
        let colours = || (0..2).filter(|colour| kinds[1 + colour]);
        let powers = match colours().any(|colour| moduli[colour] > 1) {
            true => powers(&quotient.way_to_representative(&arrow)?),
            false => [0; 2],
        };
        links.extend(colours().map(|colour| (colour, target, powers[colour])));
    }
    Ok(Survey {
        number,
        size: (period * round.cyclings) as u64,
        cycling_orbits: gcd(period, round.twists) as u64,
        arrows,
        links,
    })
}

/// The components of one colour, as a union-find forest on the orbits.
struct Cover {
    nodes: Vec<Node>,
    /// All powers of τ are taken modulo this.
    modulus: usize,
}

#[derive(Clone, Copy)]
struct Node {
    parent: usize,
    /// The representative of this orbit lies in the component of τ^power of its parent's. At a
    /// root, it is the least positive power known to keep the component.
    power: usize,
}

impl Cover {
    fn new(orbits: usize, modulus: usize) -> Self {
        let root = |parent| Node {
            parent,
            power: modulus,
        };
        let nodes = (0..orbits).map(root).collect();
        Self { nodes, modulus }
    }

    /// The root of an orbit, and its power of τ relative to that root. Halves the path.
    fn find(&mut self, mut at: usize) -> (usize, usize) {
        let mut power = 0;
        while self.nodes[at].parent != at {
            let Node { parent, power: own } = self.nodes[at];
            let above = self.nodes[parent];
            if above.parent != parent {
                self.nodes[at] = Node {
                    parent: above.parent,
                    power: (own + above.power) % self.modulus,
                };
            }
            power += self.nodes[at].power;
            at = self.nodes[at].parent;
        }
        (at, power % self.modulus)
    }

    /// Records that the representative of `to` lies in the component of τ^power of that of `from`.
    fn link(&mut self, from: usize, to: usize, power: usize) {
        let ((parent, before), (child, after)) = (self.find(from), self.find(to));
        let power = (before + power + self.modulus - after) % self.modulus;
        let keeps = match child == parent {
            true => power,
            false => std::mem::replace(&mut self.nodes[child], Node { parent, power }).power,
        };
        self.nodes[parent].power = gcd(keeps, self.nodes[parent].power);
    }

    fn components(self) -> u64 {
        let roots = (self.nodes.iter().enumerate()).filter(|(at, node)| node.parent == *at);
        roots.map(|(_, root)| root.power as u64).sum()
    }
}
