//! The conjugacy problem for two elements or words.

use garside_jobs::Settings;

use super::cascade::{Cascade, Decider, Placements};
use super::description::Description;
use super::persist::persist;
use crate::braid::equality::EqualMethod;
use crate::element::Element;
use crate::error::{Error, Result, Stop};
use crate::group::Group;
use crate::limits::caught;
use crate::notation::Word;
use crate::options::Options;

/// The answer of [`conjugate`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conjugacy {
    conjugator: Option<Vec<i32>>,
    decided_by: Decider,
}

impl Conjugacy {
    /// Takes a conjugator that has been checked already, if there is one.
    pub(crate) fn new(conjugator: Option<Vec<i32>>, decided_by: Decider) -> Self {
        Self {
            conjugator,
            decided_by,
        }
    }

    /// The answer that the cascade has given for two words or elements.
    fn of(mut pair: Placements) -> Result<Self> {
        let second = pair.pop().flatten().ok_or(Error::Stopped(Stop::MaxSize))?;
        let conjugator = (second.first == 0).then_some(second.conjugator);
        Ok(Self::new(conjugator, second.by))
    }

    /// Whether the elements are conjugate.
    pub fn is_conjugate(&self) -> bool {
        self.conjugator.is_some()
    }

    /// A short word c with c⁻¹xc = y, which has been checked by multiplying out. It is empty if
    /// x = y.
    pub fn conjugator(&self) -> Option<&[i32]> {
        self.conjugator.as_deref()
    }

    /// The test that gave the answer.
    pub fn decided_by(&self) -> Decider {
        self.decided_by
    }
}

/// Decides whether x and y are conjugate, and finds a conjugator if they are. If you have them as
/// words, [`Group::conjugate`] has one more filter.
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
/// [`Error::Stopped`] if a limit comes before the answer, and
/// [`Error::Input`] if the elements belong to different groups.
pub fn conjugate(x: &Element, y: &Element, options: &Options) -> Result<Conjugacy> {
    x.group().require(y)?;
    let description = || Description::conjugate(x, y, options.method, !options.no_filters);
    options.within(|| {
        persist(options, description, |options| {
            Cascade::for_pair(x.group(), options, &options.start()).conjugacy(x, y)
        })
    })
}

impl Cascade<'_> {
    /// The answer for two elements.
    pub(crate) fn conjugacy(&self, x: &Element, y: &Element) -> Result<Conjugacy> {
        Conjugacy::of(self.elements(&[x, y])?)
    }
}

impl Group {
    /// Decides whether two words are conjugate, as [`conjugate`] does for their elements.
    ///
    /// This is faster where the words themselves tell, because no normal form is computed when
    /// they differ by cancellations, commutations and rotations, or have different invariants.
    ///
    /// ```
    /// use garside::{Decider, Group, Options};
    ///
    /// let (x, y) = ("1 -2 900".parse()?, "900 -2 1".parse()?);
    /// let answer = Group::braid(1000)?.conjugate(&x, &y, &Options::new())?;
    /// assert_eq!((answer.conjugator(), answer.decided_by()), (Some(&[1][..]), Decider::Raag));
    /// # Ok::<(), garside::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Group::evaluate`] and [`conjugate`].
    pub fn conjugate(&self, x: &Word, y: &Word, options: &Options) -> Result<Conjugacy> {
        // A job remembers elements, and must come to the same answer from those alone.
        if options.job.is_some() {
            return options.within(|| conjugate(&self.evaluate(x)?, &self.evaluate(y)?, options));
        }
        self.admit(x)?;
        self.admit(y)?;
        options.watched(|settings| self.conjugate_admitted([x, y], options, settings))
    }

    fn conjugate_admitted(
        &self,
        [x, y]: [&Word; 2],
        options: &Options,
        settings: &Settings,
    ) -> Result<Conjugacy> {
        let pair = Cascade::for_pair(self, options, settings).words(&[x, y])?;
        let answer = Conjugacy::of(pair)?;
        if answer.conjugator().is_none_or(<[_]>::is_empty) {
            return Ok(answer);
        }
        // The cascade compares cyclic reductions, which may differ although the words are equal.
        match caught(|| self.equal(x, y, EqualMethod::Auto)) {
            Ok(true) => Ok(Conjugacy::new(Some(Vec::new()), Decider::Equality)),
            Ok(false) | Err(Error::Limit(_)) => Ok(answer),
            Err(error) => Err(error),
        }
    }
}
