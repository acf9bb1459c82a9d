//! The groups and structures that the library has built in, and their names.

use std::str::FromStr;
use std::sync::{Arc, LazyLock};

use garside_core::engine;
use garside_core::structure::backend::Backend;
use garside_core::structure::coxeter::{self, Graph, Type};
use garside_core::watch::unwatched;

use super::defined::split;
use super::{Details, Group, Kind, LazyGroup};
use crate::element::Element;
use crate::error::{Error, Result};
use crate::names::names;
use crate::notation::read_text_file;

/// One of the two Garside structures of a braid group or another spherical Artin group.
///
/// Words use the standard generators in both, and conjugacy does not depend on the choice. Normal
/// forms and summit sets do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Structure {
    /// The atoms are the standard generators, and the Garside element is their least common
    /// multiple Δ. For braids that is the half twist.
    #[default]
    Classical,
    /// There is an atom for each reflection, and the Garside element is δ = sₙ⋯s₁. For braids the
    /// atoms are the bands of Birman, Ko and Lee.
    Dual,
}

names!(Structure, "structure": Classical = "classical", Dual = "dual");

impl Kind {
    fn of(diagram: Type, structure: Structure) -> Self {
        match (diagram, structure) {
            (Type::A(rank), Structure::Classical) => Self::Braid(rank + 1),
            (Type::A(rank), Structure::Dual) => Self::DualBraid(rank + 1),
            _ => Self::Artin(diagram, structure),
        }
    }

    /// The Coxeter type, if the group has one and is numbered as in Bourbaki.
    pub(crate) fn diagram(self) -> Option<Type> {
        match self {
            Self::Braid(strands) | Self::DualBraid(strands) => Some(Type::A(strands - 1)),
            Self::Artin(diagram, _) => Some(diagram),
            Self::Graph(_) | Self::Complex(..) | Self::Presented | Self::Custom => None,
        }
    }
}

impl Group {
    /// The most strands of a braid group.
    pub const MAX_STRANDS: usize = 8192;

    /// The most strands of a braid group with its dual structure.
    pub const MAX_DUAL_STRANDS: usize = 1024;

    /// The braid group on `strands` strands with its classical structure, in which Δ is the half
    /// twist.
    ///
    /// The kernel suits the processor. The environment variable `GARSIDE_BACKEND` caps it at
    /// `portable`, `ssse3`, `avx2` or `avx512`.
    ///
    /// # Errors
    ///
    /// If `strands` is 0 or above [`Group::MAX_STRANDS`], or the variable has another value.
    pub fn braid(strands: usize) -> Result<Self> {
        Self::braid_on(strands, Backend::from_environment()?)
    }

    /// The braid group on `strands` strands with its [dual](Structure::Dual) structure.
    ///
    /// ```
    /// let b4 = garside::Group::dual_braid(4)?;
    /// assert_eq!(b4.delta_power(1)?, b4.parse("3 2 1")?);
    /// assert_eq!(b4.parse("D^2")?.inf(), 4);
    /// assert_eq!(b4.parse("a(4,1) a(3,2)")?.canonical_length(), 1);
    /// # Ok::<(), garside::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Group::braid`], with the limit [`Group::MAX_DUAL_STRANDS`].
    pub fn dual_braid(strands: usize) -> Result<Self> {
        check_strands(strands, Structure::Dual)?;
        Ok(Self::dual_braid_on(strands, Backend::from_environment()?))
    }

    /// The group that `--group` calls `name`: `braid:N`, or `artin:TYPE` with one of the types An, Bn
    /// and Dn (up to n = 64), E6, E7, E8, F4, H3, H4 and I2(m) (up to m = 128).
    ///
    /// Generators are numbered as in Bourbaki. `artin:An` is the braid group on n + 1 strands.
    /// `artin:A2xB3` is a product, and `complex:B(e,e,n)` a complex braid group. `coxeter:FILE` and
    /// `presented:FILE` read a file, as [`Group::from_definition`] describes.
    ///
    /// ```
    /// use garside::{Group, Structure};
    ///
    /// let e8 = Group::named("artin:E8", Structure::Dual)?;
    /// assert_eq!(e8.parse("(8 7 6 5 4 3 2 1)^15")?, e8.parse("D")?);
    /// assert_eq!(Group::named(&e8.to_string(), e8.structure())?, e8);
    /// # Ok::<(), garside::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the name is unknown, or the group is past a limit.
    pub fn named(name: &str, structure: Structure) -> Result<Self> {
        if let Some(path) = Self::file_in(name).filter(|path| !path.is_empty()) {
            return Self::from_definition(name, &read_text_file(path)?, structure);
        }
        let (family, member) = split(name);
        let factors = || member.split(['x', 'X', '×', '*']);
        let (name, diagram) = match (family.as_str(), member.trim().parse()) {
            ("braid", Ok(strands)) => {
                check_strands(strands, structure)?;
                (format!("braid:{strands}"), Type::A(strands - 1))
            }
            ("complex", _) => return Self::complex(member, structure),
            ("artin", _) if factors().count() > 1 => {
                let factors = factors()
                    .map(str::parse)
                    .collect::<Result<Vec<Type>, _>>()?;
                let names: Vec<_> = factors.iter().map(Type::to_string).collect();
                let name = format!("artin:{}", names.join("x"));
                // A rank is checked before anything is allocated for it.
                for kind in &factors {
                    check_strands(kind.rank().saturating_add(1), Structure::Classical)
                        .map_err(|error| error.within(&name))?;
                }
                let graph = Graph::product(&factors);
                return Self::of_graph(name, graph, structure, Details::default());
            }
            ("artin", _) => {
                let diagram = member.parse::<Type>()?;
                if let Type::A(rank) = diagram {
                    let strands = check_strands(rank.saturating_add(1), structure);
                    strands.map_err(|error| error.within(name))?;
                }
                (format!("artin:{diagram}"), diagram)
            }
            _ => {
                return Err(Error::Input(format!(
                    "unknown group {name:?}: write braid:N, with N from 1 to {}, or artin:TYPE, \
                     such as artin:D5, artin:I2(7) or artin:A2xB3, or complex:B(e,e,n), \
                     coxeter:FILE or presented:FILE",
                    Self::MAX_STRANDS
                )));
            }
        };
        let backend = Backend::from_environment()?;
        Ok(Self::builtin(name, diagram, structure, backend))
    }

    pub(crate) fn braid_on(strands: usize, backend: Backend) -> Result<Self> {
        check_strands(strands, Structure::Classical)?;
        let (name, diagram) = (format!("braid:{strands}"), Type::A(strands - 1));
        Ok(Self::builtin(name, diagram, Structure::Classical, backend))
    }

    /// Takes from 1 to twice [`Group::MAX_STRANDS`] strands. Past the public limit, normal forms
    /// work but summit sets have too many atoms.
    pub(crate) fn dual_braid_on(strands: usize, backend: Backend) -> Self {
        let (name, diagram) = (format!("braid:{strands}"), Type::A(strands - 1));
        Self::builtin(name, diagram, Structure::Dual, backend)
    }

    pub(crate) fn builtin(
        name: String,
        diagram: Type,
        structure: Structure,
        backend: Backend,
    ) -> Self {
        let engine = match structure {
            Structure::Classical => engine::classical(diagram, backend),
            Structure::Dual => engine::dual(diagram, backend),
        };
        Self::of(name, Kind::of(diagram, structure), engine)
    }

    /// A product, or a type in a numbering of its own.
    pub(super) fn of_graph(
        name: String,
        graph: Graph,
        structure: Structure,
        details: Details,
    ) -> Result<Self> {
        graph.check(structure == Structure::Dual)?;
        let engine = match structure {
            Structure::Classical => engine::classical_graph(&graph, Backend::from_environment()?),
            Structure::Dual => engine::dual_graph(&graph),
        };
        let details = Details {
            classes: Some(graph.generator_classes()),
            graph: Some(graph),
            ..details
        };
        Ok(Self::with(
            name,
            Kind::Graph(structure),
            engine,
            Arc::new(details),
        ))
    }

    /// Which structure this is. Where a group has only one, that counts as classical.
    pub fn structure(&self) -> Structure {
        match self.kind() {
            Kind::Braid(_) | Kind::Complex(..) | Kind::Presented | Kind::Custom => {
                Structure::Classical
            }
            Kind::DualBraid(_) => Structure::Dual,
            Kind::Artin(_, structure) | Kind::Graph(structure) => structure,
        }
    }

    /// The same group with its classical structure, which is built when first asked for.
    #[doc(hidden)]
    pub fn classical(&self) -> &Self {
        self.0.classical.as_deref().map_or(self, |lazy| lazy)
    }

    /// The classical structure of a group of this kind, if the kind is dual.
    pub(super) fn lazy_classical(
        name: &str,
        kind: Kind,
        details: &Arc<Details>,
    ) -> Option<LazyGroup> {
        let kind = match kind {
            Kind::DualBraid(strands) => Kind::Braid(strands),
            Kind::Artin(diagram, Structure::Dual) => Kind::Artin(diagram, Structure::Classical),
            Kind::Graph(Structure::Dual) => Kind::Graph(Structure::Classical),
            _ => return None,
        };
        let (name, details) = (name.to_owned(), Arc::clone(details));
        Some(Box::new(LazyLock::new(move || {
            unwatched(|| {
                let backend = Backend::from_environment().unwrap_or(Backend::Portable);
                let engine = match &details.graph {
                    Some(graph) => engine::classical_graph(graph, backend),
                    None => engine::classical(kind.diagram().expect("it has a type"), backend),
                };
                Self::with(name, kind, engine, details)
            })
        })))
    }

    /// Whether two different standard generators, counted from 1, are known to commute.
    pub(crate) fn commute(&self, i: usize, j: usize) -> bool {
        let details = &self.0.details;
        i != j
            && match (self.kind().diagram(), &details.graph) {
                (Some(diagram), _) => diagram.bond(i - 1, j - 1) == 2,
                (_, Some(graph)) => graph.bond(i - 1, j - 1) == 2,
                _ => (details.commuting.get(i.max(j) - 1)).is_some_and(|row| row[i.min(j) - 1]),
            }
    }

    /// A class for each standard generator, such that the exponent sum of each class is a conjugacy
    /// invariant. Where relations may change lengths, not even their total is.
    pub(crate) fn generator_classes(&self) -> Option<Vec<usize>> {
        (self.kind().diagram().map(Type::generator_classes))
            .or_else(|| self.0.details.classes.clone())
    }

    /// A power of the Garside element of either structure, using δʰ = Δ².
    pub(crate) fn garside_power(&self, of: Structure, power: i64) -> Result<Element> {
        if of == self.structure() {
            return self.delta_power(power);
        }
        if let Kind::Graph(_) = self.kind() {
            // The factors of a product need not have one Coxeter number.
            let word = match of {
                Structure::Dual => (1..=self.generators() as i32).rev().collect(),
                Structure::Classical => self.classical().delta_power(1)?.word()?,
            };
            return self.element(&word)?.pow(power);
        }
        let Some(diagram) = self.kind().diagram() else {
            return Err(Error::Input(format!(
                "the word holds δ, but {self} has no dual structure"
            )));
        };
        let h = diagram.coxeter_number() as i64;
        let (order, ours) = if of == Structure::Dual {
            (h, 2)
        } else {
            (2, h)
        };
        let word = match of {
            _ if power % order == 0 => Vec::new(),
            Structure::Dual => (1..=diagram.rank() as i32).rev().collect(),
            Structure::Classical => coxeter::longest_word(diagram),
        };
        let rest = self.element(&word)?.pow(power % order)?;
        self.delta_power((power / order).saturating_mul(ours))?
            .product(&rest)
    }
}

pub(super) fn check_strands(strands: usize, structure: Structure) -> Result<()> {
    let (limit, scope) = match structure {
        Structure::Classical => (Group::MAX_STRANDS, ""),
        Structure::Dual => (Group::MAX_DUAL_STRANDS, " in the dual structure"),
    };
    match strands {
        0 => Err(Error::Input("a braid needs at least 1 strand".into())),
        _ if strands > limit => Err(Error::Limit(format!(
            "{strands} strands are past the limit of {limit}{scope}"
        ))),
        _ => Ok(()),
    }
}

/// Reads a name as [`Group::named`] does, and gives the classical structure.
impl FromStr for Group {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::named(name, Structure::Classical)
    }
}
