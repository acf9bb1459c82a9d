//! A group with a Garside structure, chosen at run time.

mod builtin;
mod complex;
mod coxeter;
mod defined;
mod files;
mod matrix;
mod presentation;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

use garside_core::engine::{self, Engine};
use garside_core::form::Packed;
use garside_core::structure::Garside;
use garside_core::structure::coxeter::{Graph, Type};
use garside_core::summit::{Colours, SummitGraph, SummitKind};

use crate::element::{Element, MAX_WORDS};
use crate::error::{Error, Result};
use crate::notation::{Piece, Reader, Word};
pub use builtin::Structure;
pub(crate) use coxeter::Component;
pub(crate) use defined::{right_angled, stored_name};

/// A group together with a Garside structure. Clones are cheap and share the structure.
///
/// ```
/// use garside::Group;
///
/// let b3 = Group::braid(3)?;
/// assert_eq!(b3.element(&[1, 2, 1])?, b3.parse("2 1 2")?);
/// assert_eq!(b3.element(&[1, 2, 1])?, b3.delta_power(1)?);
/// assert_eq!(b3.to_string(), "braid:3");
/// # Ok::<(), garside::Error>(())
/// ```
#[derive(Clone)]
pub struct Group(Arc<Inner>);

struct Inner {
    name: String,
    kind: Kind,
    engine: Arc<dyn Engine>,
    details: Arc<Details>,
    /// See [`Group::classical`]. Only a dual structure has it.
    classical: Option<LazyGroup>,
}

/// What a [`Kind`] does not say about its group.
#[derive(Default)]
struct Details {
    /// See [`Group::definition`] and [`Group::names`].
    definition: Option<String>,
    names: Vec<String>,
    /// That of [`Kind::Graph`].
    graph: Option<Graph>,
    /// See [`Group::generator_classes`].
    classes: Option<Vec<usize>>,
    /// Where there is no Coxeter graph: for each generator, which earlier ones commute with it.
    commuting: Vec<Vec<bool>>,
}

/// A group that is built when first used. The trait object hides the lock from Clippy, which would
/// otherwise warn users that [`Element`] is a mutable key type.
type LazyGroup = Box<dyn Deref<Target = Group> + Send + Sync>;

/// Which group and structure a [`Group`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// The classical structure on so many strands.
    Braid(usize),
    /// The dual structure on so many strands.
    DualBraid(usize),
    /// A spherical Artin group of any type but A.
    Artin(Type, Structure),
    /// A spherical Artin group that is a product, or has numbers or names of its own. It never
    /// counts as a braid group.
    Graph(Structure),
    /// B(e,e,n).
    Complex(usize, usize),
    /// The group of a verified presentation.
    Presented,
    /// A structure from outside the crate.
    Custom,
}

impl Group {
    /// The group of any Garside structure. The name appears in messages and job directories.
    ///
    /// Each call makes a new group, whose elements mix only with those of its clones.
    ///
    /// ```
    /// use garside::{Garside, Group};
    ///
    /// /// The free abelian group of rank 3. A simple element is a set of atoms.
    /// struct Cube;
    ///
    /// impl Garside for Cube {
    ///     type Simple = u8;
    ///     fn atoms(&self) -> usize { 3 }
    ///     fn delta(&self) -> u8 { 0b111 }
    ///     fn divide_left(&self, atom: usize, s: &u8) -> Option<u8> {
    ///         (s >> atom & 1 == 1).then(|| s ^ 1 << atom)
    ///     }
    ///     fn divide_right(&self, s: &u8, atom: usize) -> Option<u8> { self.divide_left(atom, s) }
    /// }
    ///
    /// let group = Group::new("Z^3", Cube);
    /// assert_eq!(group.element(&[1, 2, -1])?, group.element(&[2])?);
    /// # Ok::<(), garside::Error>(())
    /// ```
    pub fn new(name: impl Into<String>, structure: impl Garside) -> Self {
        Self::of(name.into(), Kind::Custom, engine::custom(structure))
    }

    pub(crate) fn of(name: String, kind: Kind, engine: Arc<dyn Engine>) -> Self {
        Self::with(name, kind, engine, Arc::default())
    }

    fn with(name: String, kind: Kind, engine: Arc<dyn Engine>, details: Arc<Details>) -> Self {
        Self(Arc::new(Inner {
            classical: Self::lazy_classical(&name, kind, &details),
            name,
            kind,
            engine,
            details,
        }))
    }

    /// An equal group that counts its references apart, if there can be one.
    pub(crate) fn unshared(&self) -> Self {
        match self.kind() {
            Kind::Custom => self.clone(),
            kind => Self::with(
                self.0.name.clone(),
                kind,
                Arc::clone(&self.0.engine),
                Arc::clone(&self.0.details),
            ),
        }
    }

    pub(crate) fn engine(&self) -> &(dyn Engine + 'static) {
        self.0.engine.as_ref()
    }

    pub(crate) fn shared_engine(&self) -> Arc<dyn Engine> {
        Arc::clone(&self.0.engine)
    }

    /// The graph of the summit sets of `roots`. See [`Engine::graph`].
    pub(crate) fn graph(
        &self,
        set: (SummitKind, Colours),
        roots: &[&Packed],
    ) -> Box<dyn SummitGraph> {
        Arc::clone(&self.0.engine).graph(set, roots)
    }

    pub(crate) fn kind(&self) -> Kind {
        self.0.kind
    }

    /// The number of standard generators.
    pub fn generators(&self) -> usize {
        self.engine().generators()
    }

    /// The number of strands, if this is a braid group.
    pub fn strands(&self) -> Option<usize> {
        match self.kind() {
            Kind::Braid(strands) | Kind::DualBraid(strands) => Some(strands),
            _ => None,
        }
    }

    /// Whether this is a braid group with its dual structure.
    pub(crate) fn is_dual(&self) -> bool {
        matches!(self.kind(), Kind::DualBraid(_))
    }

    /// The trivial element.
    pub fn identity(&self) -> Element {
        Element::unchecked(self, Packed::delta_power(0))
    }

    /// A power of the Garside element: of Δ in a classical structure, and of δ in a dual one.
    ///
    /// # Errors
    ///
    /// If the power is past the limit stated at [`Element`].
    pub fn delta_power(&self, power: i64) -> Result<Element> {
        // In the trivial group, Δ = 1.
        let power = if self.generators() == 0 { 0 } else { power };
        Element::checked(self, Packed::delta_power(power))
    }

    /// The element of a word in signed 1-based indices of the standard generators.
    ///
    /// # Errors
    ///
    /// If an index names no generator, or the element is past the limit stated at [`Element`].
    pub fn element(&self, word: &[i32]) -> Result<Element> {
        self.admit_letters(word)?;
        let engine = self.engine();
        match engine.element(word, MAX_WORDS / engine.width()) {
            Some(packed) => Ok(Element::unchecked(self, packed)),
            None => Err(Element::too_long(self)),
        }
    }

    /// The element of a word in any notation that [`Reader::group`] reads.
    ///
    /// # Errors
    ///
    /// If the text is no word of this group. The message points at the token.
    pub fn parse(&self, text: &str) -> Result<Element> {
        self.evaluate(&Reader::new().group(self).read(text)?)
    }

    /// The element of a word that has been read already. Whatever the structure, Δ in a word is the
    /// classical Garside element, and δ the dual one.
    ///
    /// # Errors
    ///
    /// If the word belongs to another group, or is past the limit stated at [`Element`]. Every index
    /// that its text mentions counts, even under the exponent 0.
    pub fn evaluate(&self, word: &Word) -> Result<Element> {
        self.admit(word)?;
        if let Some(letters) = word.letters() {
            return self.element(letters);
        }
        let pieces = word.pieces().map(|piece| match piece {
            Piece::Letters(letters) => self.element(letters),
            Piece::HalfTwists(power) => self.garside_power(Structure::Classical, power),
            Piece::Rotations(power) => self.garside_power(Structure::Dual, power),
        });
        self.product(&pieces.collect::<Result<Vec<_>>>()?)
    }

    /// Refuses a word that belongs to another group, without computing its normal form.
    pub(crate) fn admit(&self, word: &Word) -> Result<()> {
        match (self.strands(), word.strands()) {
            (None, _) if word.needs_braids() => {
                return Err(Error::Input(format!(
                    "the word is written as a braid, but the group is {self}"
                )));
            }
            (Some(ours), Some(declared)) if ours != declared => {
                return Err(Error::Input(format!(
                    "the word declares {declared} strands, but the group is {self}"
                )));
            }
            _ => {}
        }
        let index = word.largest_index();
        if index <= self.generators() {
            return Ok(());
        }
        // Name the letter if there is one: under the exponent 0, an index leaves none.
        self.admit_letters(word.letters().unwrap_or_default())?;
        Err(Error::Input(format!(
            "generator {index} is outside the group: {}",
            self.describe_generators()
        )))
    }

    /// Refuses a letter that names no generator.
    fn admit_letters(&self, word: &[i32]) -> Result<()> {
        let generators = self.generators();
        let outside = |letter: &i32| !(1..=generators).contains(&(letter.unsigned_abs() as usize));
        let Some(at) = word.iter().position(outside) else {
            return Ok(());
        };
        Err(Error::Input(format!(
            "letter {} of the word is {}, but {}",
            at + 1,
            word[at],
            self.describe_generators()
        )))
    }

    fn describe_generators(&self) -> String {
        match self.generators() {
            0 => format!("{self} has no generators"),
            last => format!("{self} has the generators 1 to {last}"),
        }
    }

    /// The product of any number of elements, from left to right.
    pub(crate) fn product<'a>(
        &self,
        terms: impl IntoIterator<Item = &'a Element>,
    ) -> Result<Element> {
        let mut packed = smallvec::SmallVec::<[_; 4]>::new();
        let (mut words, mut inf) = (0, 0);
        for term in terms {
            self.require(term)?;
            words += term.packed().words.len();
            inf += term.inf();
            Element::check_inf(inf)?;
            if words > MAX_WORDS {
                return Err(Element::too_long(self));
            }
            packed.push(term.packed());
        }
        Element::checked(self, self.engine().product(&packed))
    }

    /// What it is shown as.
    pub(crate) fn name(&self) -> &str {
        &self.0.name
    }

    /// Refuses an element of another group.
    pub(crate) fn require(&self, x: &Element) -> Result<()> {
        if x.group() == self {
            return Ok(());
        }
        Err(Error::Input(format!(
            "the elements belong to different groups or structures: {self:?} and {:?}",
            x.group()
        )))
    }
}

impl Reader {
    /// Reads the words of a group. If its generators have [names](Group::names), those take the
    /// place of the braid notations.
    #[must_use]
    pub fn group(self, group: &Group) -> Self {
        match group.names() {
            [] if group.strands().is_none() => self.generators(group.generators()).without_braids(),
            [] => self.generators(group.generators()),
            names => self.names(names).with_garside_elements(),
        }
    }
}

impl PartialEq for Group {
    fn eq(&self, other: &Self) -> bool {
        let (ours, theirs) = (&self.0.details, &other.0.details);
        Arc::ptr_eq(&self.0, &other.0)
            || self.kind() == other.kind()
                && match self.kind() {
                    Kind::Custom => false,
                    Kind::Graph(_) => ours.graph == theirs.graph,
                    Kind::Presented => {
                        Arc::ptr_eq(ours, theirs) || ours.definition == theirs.definition
                    }
                    _ => true,
                }
    }
}

impl Eq for Group {}

impl Hash for Group {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.strands(), self.generators(), self.structure()).hash(state);
    }
}

/// The name that `--group` takes, such as `braid:5`.
impl fmt::Display for Group {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.name)
    }
}

impl fmt::Debug for Group {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.structure() {
            Structure::Classical => write!(f, "{self}"),
            structure => write!(f, "{self} ({structure})"),
        }
    }
}
