//! The complex braid groups B(e,e,n).

use std::sync::Arc;

use garside_core::engine;
use garside_core::structure::backend::Backend;
use garside_core::structure::monomial::{MAX_ORDER, MAX_ROWS};

use super::defined::{commuting, only_classical};
use super::{Details, Group, Kind, Structure};
use crate::error::{Error, Result};

impl Group {
    /// Reads `B(e,e,n)`.
    pub(super) fn complex(member: &str, structure: Structure) -> Result<Self> {
        let text = member
            .split_whitespace()
            .collect::<String>()
            .to_ascii_uppercase();
        let inside = text
            .strip_prefix("B(")
            .and_then(|rest| rest.strip_suffix(')'));
        let number = |digits: &str| match digits.parse::<usize>() {
            Err(error) if *error.kind() == std::num::IntErrorKind::PosOverflow => Some(usize::MAX),
            number => number.ok(),
        };
        let numbers: Option<Vec<_>> = inside.and_then(|list| list.split(',').map(number).collect());
        let (e, n) = match numbers.as_deref() {
            Some(&[d, e, n]) if d == e && e.min(n) >= 2 => (e, n),
            _ => {
                return Err(Error::Input(format!(
                    "unknown complex braid group {member:?}: write B(e,e,n) with e and n from 2, such as complex:B(3,3,4)"
                )));
            }
        };
        if e > MAX_ORDER || n > MAX_ROWS {
            return Err(Error::Limit(format!(
                "{text} is past the limit of {MAX_ORDER} for e and {MAX_ROWS} for n"
            )));
        }
        let name = format!("complex:B({e},{e},{n})");
        only_classical(&name, structure)?;
        let engine = engine::complex(e, n, Backend::from_environment()?);
        // Each tₖ is conjugate to s₃. Without it, every relation keeps the parities of the k.
        let classes = if n == 2 && e % 2 == 0 { 2 } else { 1 };
        let details = Details {
            classes: Some((0..e + n - 2).map(|g| g % classes).collect()),
            commuting: commuting(engine.as_ref()),
            names: (0..e)
                .map(|k| format!("t{k}"))
                .chain((3..=n).map(|j| format!("s{j}")))
                .collect(),
            ..Details::default()
        };
        Ok(Self::with(
            name,
            Kind::Complex(e, n),
            engine,
            Arc::new(details),
        ))
    }
}
