//! Simultaneous conjugacy: one conjugator for several pairs.

mod boxes;
mod products;

use super::cascade::Decider;
use super::conjugacy::Conjugacy;
use super::conjugator;
use super::description::Description;
use super::persist::persist;
use crate::element::Element;
use crate::error::{Error, Result};
use crate::options::Options;

/// Decides whether one c has c⁻¹xc = y for all pairs [x, y], and finds a checked one if so.
///
/// With [filters](Options::filters), some products of the x are compared with those of the y first,
/// which settles most cases. The search that follows can be a [job](Options::job).
///
/// ```
/// use garside::{Group, Options, simultaneous_conjugate};
///
/// let (b4, options) = (Group::braid(4)?, Options::new());
/// let pair = |x, y| Ok::<_, garside::Error>([b4.element(&[x])?, b4.element(&[y])?]);
/// assert!(simultaneous_conjugate(&[pair(1, 2)?, pair(2, 1)?], &options)?.is_conjugate());
/// assert!(!simultaneous_conjugate(&[pair(1, 1)?, pair(2, 3)?], &options)?.is_conjugate());
/// # Ok::<(), garside::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Input`] if there is no pair, and those of [`conjugate`](crate::conjugate).
pub fn simultaneous_conjugate(pairs: &[[Element; 2]], options: &Options) -> Result<Conjugacy> {
    let Some([first, _]) = pairs.first() else {
        return Err(Error::Input("there is no pair to conjugate".into()));
    };
    for x in pairs.iter().flatten() {
        first.group().require(x)?;
    }
    let description = || Description::simultaneous(pairs, !options.no_filters);
    options.within(|| persist(options, description, |options| decide(pairs, options)))
}

fn decide(pairs: &[[Element; 2]], options: &Options) -> Result<Conjugacy> {
    if pairs.iter().all(|[x, y]| x == y) {
        return Ok(Conjugacy::new(Some(Vec::new()), Decider::Equality));
    }
    let settings = options.start();
    // A job that holds a search has to finish it.
    let quick = match options.no_filters || options.holds_search {
        true => None,
        false => products::decide(pairs, &settings)?,
    };
    let (conjugator, by) = match quick {
        Some(answer) => answer,
        None => boxes::decide(pairs, &settings)?,
    };
    let Some(c) = conjugator else {
        return Ok(Conjugacy::new(None, by));
    };
    let word = conjugator::shown(&c, true, options)?;
    match conjugates_all(pairs, &c.group().element(&word)?)? {
        true => Ok(Conjugacy::new(Some(word), by)),
        false => Err(Error::Check("a conjugator does not conjugate".into())),
    }
}

fn conjugates_all(pairs: &[[Element; 2]], c: &Element) -> Result<bool> {
    for [x, y] in pairs {
        if (x * c)? != (c * y)? {
            return Ok(false);
        }
    }
    Ok(true)
}
