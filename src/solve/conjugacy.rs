//! The conjugacy problem: Algorithm 3 of the sliding paper, searching from both ends.

use std::fmt;

use garside_jobs::Settings;

use super::conjugator;
use super::filters::invariants_differ;
use super::job::{self, Description};
use super::meeting::meet;
use super::paths::Conjugate;
use crate::braid::periodic::{self, Verdict};
use crate::{Element, Options, Result};

/// The answer of [`conjugate`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conjugacy {
    conjugator: Option<Vec<i32>>,
    decided_by: Decider,
}

/// The test that settled a conjugacy problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Decider {
    /// The two elements are equal.
    Equality,
    /// A class invariant differs, such as the exponent sum or the Burau characteristic polynomial.
    Invariants,
    /// Cancellations, commutations and rotations turn one word into the other. In a right-angled
    /// Artin group, nothing else does.
    Raag,
    /// The summit infimum or the summit length differs.
    Summit,
    /// One of them is a periodic braid, whose class needs no search.
    Periodic,
    /// Looking both up in a set that was already known.
    StoredSet,
    /// A search of the sets of sliding circuits.
    Sc,
    /// A search of the ultra summit sets.
    Uss,
    /// A search of the black component of one element and the grey component of the other.
    BlackGrey,
}

impl Conjugacy {
    pub(crate) fn no(decided_by: Decider) -> Self {
        Self {
            conjugator: None,
            decided_by,
        }
    }

    /// Takes a conjugator that has been checked already.
    pub(crate) fn checked(conjugator: Vec<i32>, decided_by: Decider) -> Self {
        Self {
            conjugator: Some(conjugator),
            decided_by,
        }
    }

    /// Shortens, spells and checks a conjugator from x to y.
    pub(crate) fn yes(x: &Element, y: &Element, c: Element, decided_by: Decider) -> Result<Self> {
        Ok(Self {
            conjugator: Some(conjugator::spell(x, y, &conjugator::shorten(x, c))?),
            decided_by,
        })
    }

    /// Whether the elements are conjugate.
    pub fn is_conjugate(&self) -> bool {
        self.conjugator.is_some()
    }

    /// A short word c with c⁻¹xc = y, which has been checked by multiplying out.
    pub fn conjugator(&self) -> Option<&[i32]> {
        self.conjugator.as_deref()
    }

    /// The test that gave the answer.
    pub fn decided_by(&self) -> Decider {
        self.decided_by
    }
}

/// The value of `decided_by` in the command's JSON.
impl fmt::Display for Decider {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Equality => "equality",
            Self::Invariants => "invariants",
            Self::Raag => "raag",
            Self::Summit => "summit",
            Self::Periodic => "periodic",
            Self::StoredSet => "stored-set",
            Self::Sc => "sc",
            Self::Uss => "uss",
            Self::BlackGrey => "black-grey",
        })
    }
}

/// Decides whether x and y are conjugate, and finds a conjugator if they are. If you have them as
/// words, [`Group::conjugate`](crate::Group::conjugate) has one more filter.
///
/// ```
/// use garside::{Group, Options, conjugate};
///
/// let b4 = Group::braid(4)?;
/// let (x, y) = (b4.parse("1 -2 3")?, b4.parse("3 1 -2")?);
/// let answer = conjugate(&x, &y, &Options::new())?;
/// let c = b4.element(answer.conjugator().unwrap())?;
/// assert_eq!(x.conjugated_by(&c)?, y);
/// assert!(!conjugate(&x, &b4.parse("1 1 -2")?, &Options::new())?.is_conjugate());
/// # Ok::<(), garside::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Stopped`](crate::Error::Stopped) if a limit comes before the answer, and
/// [`Error::Input`](crate::Error::Input) if the elements belong to different groups.
pub fn conjugate(x: &Element, y: &Element, options: &Options) -> Result<Conjugacy> {
    x.group().require(y)?;
    let description = || Description::conjugate(x, y, options.method, !options.no_filters);
    job::persist(options, description, |options| {
        if !options.no_filters && x != y && invariants_differ(x, y) {
            return Ok(Conjugacy::no(Decider::Invariants));
        }
        decide(x, y, options)
    })
}

/// The tests that need normal forms, with at most one search: a job holds no more.
pub(super) fn decide(x: &Element, y: &Element, options: &Options) -> Result<Conjugacy> {
    if x == y {
        return Conjugacy::yes(x, y, x.group().identity(), Decider::Equality);
    }
    let settings = options.start();
    let ends = [
        Conjugate::land(x, &settings)?,
        Conjugate::land(y, &settings)?,
    ];
    let [a, b] = [&ends[0].element, &ends[1].element];
    // Not a filter that can be turned off: only such sets have keys of one shape.
    if (a.inf(), a.sup()) != (b.inf(), b.sup()) {
        return Ok(Conjugacy::no(Decider::Summit));
    }
    if !options.no_filters
        && let Some(answer) = periodic(x, y, &ends, &settings)?
    {
        return Ok(answer);
    }
    match meet(&ends, options.method, &settings)? {
        (Some(c), decider) => Conjugacy::yes(x, y, c, decider),
        (None, decider) => Ok(Conjugacy::no(decider)),
    }
}

/// The answer, if x or y is a periodic braid.
fn periodic(
    x: &Element,
    y: &Element,
    [from_x, from_y]: &[Conjugate; 2],
    settings: &Settings,
) -> Result<Option<Conjugacy>> {
    let land = |z: &Element| Conjugate::land(z, settings).map(|end| (end.element, end.conjugator));
    match periodic::decide(&from_x.element, &from_y.element, &land)? {
        Verdict::NotPeriodic => Ok(None),
        Verdict::NotConjugate => Ok(Some(Conjugacy::no(Decider::Periodic))),
        Verdict::Conjugate(between) => {
            let back = from_y.conjugator.inverse();
            let c = x.group().product([&from_x.conjugator, &between, &back])?;
            Conjugacy::yes(x, y, c, Decider::Periodic).map(Some)
        }
    }
}
