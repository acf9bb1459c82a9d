//! Coxeter graphs of finite type that need not be connected, in any numbering.

use super::{Type, action};
use crate::Refusal;
use crate::gcd;

/// The greatest order of δ in the Coxeter group, for a dual structure. It bounds that of τ.
const MAX_DUAL_ORDER: usize = 5000;

/// A product of irreducible types. Generators count from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    factors: Vec<Type>,
    /// For each generator, its factor and its number there.
    places: Vec<(usize, usize)>,
}

impl From<Type> for Graph {
    fn from(kind: Type) -> Self {
        Self::product(&[kind])
    }
}

impl Graph {
    /// The product, with the generators numbered on through the factors.
    pub fn product(factors: &[Type]) -> Self {
        let places = |(factor, kind): (usize, &Type)| (0..kind.rank()).map(move |s| (factor, s));
        Self {
            factors: factors.to_vec(),
            places: factors.iter().enumerate().flat_map(places).collect(),
        }
    }

    /// The product in which generator i of [`Graph::product`] has the number `numbers[i]`.
    pub fn numbered(factors: &[Type], numbers: &[usize]) -> Self {
        let mut graph = Self::product(factors);
        for (&number, place) in numbers.iter().zip(graph.places.clone()) {
            graph.places[number] = place;
        }
        graph
    }

    /// The number of generators.
    pub fn rank(&self) -> usize {
        self.places.len()
    }

    /// The type, if the graph is connected and numbered as in Bourbaki.
    pub fn standard(&self) -> Option<Type> {
        (self.factors.len() == 1 && self.places.is_sorted()).then(|| self.factors[0])
    }

    /// As [`Type::bond`].
    pub fn bond(&self, s: usize, t: usize) -> usize {
        let ((ours, s), (theirs, t)) = (self.places[s], self.places[t]);
        if ours == theirs {
            self.factors[ours].bond(s, t)
        } else {
            2
        }
    }

    /// As [`Type::generator_classes`].
    pub fn generator_classes(&self) -> Vec<usize> {
        let within: Vec<_> = self
            .factors
            .iter()
            .map(|kind| kind.generator_classes())
            .collect();
        // An irreducible type has at most two classes.
        self.places
            .iter()
            .map(|&(factor, s)| 2 * factor + within[factor][s])
            .collect()
    }

    /// Refuses a graph that is past the limits of the kernels of one structure.
    pub fn check(&self, dual: bool) -> Result<(), Refusal> {
        let (rank, most) = (self.rank(), super::diagram::MAX_RANK);
        let braids = !dual && matches!(self.factors[..], [Type::A(_)]);
        if rank > most && !braids {
            return Err(Refusal::Limit(format!(
                "the rank {rank} is past the limit of {most}"
            )));
        }
        let lcm = |order: usize, kind: &Type| {
            let h = kind.coxeter_number();
            Some(order / gcd(order, h) * h).filter(|&order| order <= MAX_DUAL_ORDER)
        };
        if dual && self.factors.iter().try_fold(1, lcm).is_none() {
            return Err(Refusal::Limit(format!(
                "the least common multiple of the Coxeter numbers is past the limit of {MAX_DUAL_ORDER} in the dual structure"
            )));
        }
        Ok(())
    }

    /// Each factor, with its generators in Bourbaki's order.
    pub fn components(&self) -> Vec<(Type, Vec<usize>)> {
        let room = |&kind: &Type| (kind, vec![0; kind.rank()]);
        let mut components: Vec<_> = self.factors.iter().map(room).collect();
        for (generator, &(factor, s)) in self.places.iter().enumerate() {
            components[factor].1[s] = generator;
        }
        components
    }

    /// The generators as permutations of some points, on which the Coxeter group acts faithfully.
    pub fn permutations(&self) -> Vec<Vec<usize>> {
        let (mut all, mut points) = (vec![Vec::new(); self.rank()], 0);
        for (kind, members) in self.components() {
            let tables = action::permutations(kind);
            let first = points;
            points += tables.first().map_or(0, Vec::len);
            for (&s, table) in members.iter().zip(tables) {
                all[s].extend((0..first).chain(table.iter().map(|point| first + point)));
            }
        }
        all.iter_mut()
            .for_each(|table| table.extend(table.len()..points));
        all
    }

    pub(crate) fn factors(&self) -> &[Type] {
        &self.factors
    }

    /// The number that each generator has in [`Graph::product`].
    pub(crate) fn standard_numbers(&self) -> Vec<usize> {
        let before = |factor| {
            self.factors[..factor]
                .iter()
                .map(|kind| kind.rank())
                .sum::<usize>()
        };
        self.places
            .iter()
            .map(|&(factor, s)| before(factor) + s)
            .collect()
    }

    /// For each generator, those that do not commute with it.
    pub(crate) fn neighbours(&self) -> Vec<Vec<usize>> {
        let of = |s| {
            (0..self.rank())
                .filter(|&t| t != s && self.bond(s, t) > 2)
                .collect()
        };
        (0..self.rank()).map(of).collect()
    }

    /// For each generator, its factor and its table on the points of that factor.
    pub(super) fn actions(&self) -> Vec<(usize, Vec<i8>)> {
        let tables: Vec<_> = self
            .factors
            .iter()
            .map(|&kind| action::generators(kind))
            .collect();
        self.places
            .iter()
            .map(|&(factor, s)| (factor, tables[factor][s].clone()))
            .collect()
    }

    /// The table of each generator on the points of all factors, one after another, if they fit.
    pub(super) fn tables(&self) -> Option<Vec<Vec<i8>>> {
        let (actions, mut sizes) = (self.actions(), vec![0; self.factors.len()]);
        for (factor, table) in &actions {
            sizes[*factor] = table.len();
        }
        let points: usize = sizes.iter().sum();
        let widen = |(factor, table): &(usize, Vec<i8>)| {
            let first: usize = sizes[..*factor].iter().sum();
            let mut whole: Vec<i8> = (0..points).map(|point| point as i8).collect();
            let own = whole[first..].to_vec();
            for (entry, &point) in whole[first..].iter_mut().zip(table) {
                *entry = action::image(&own, point);
            }
            whole
        };
        (points <= action::MAX_POINTS).then(|| actions.iter().map(widen).collect())
    }
}
