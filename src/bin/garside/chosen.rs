//! The group of a call, which may be a right-angled Artin group.

use garside::raag::Raag;
use garside::{Error, Group, Notation, Printer, Result};

use crate::output::{Report, Style};

/// The group of a call.
pub enum Chosen {
    Garside(Group),
    Raag { name: String, group: Raag },
}

impl Chosen {
    /// A report that starts by saying which group was used.
    pub fn report(&self) -> Report {
        match self {
            Self::Garside(group) => report_on(group),
            Self::Raag { name, .. } => Report::default().field("group", name.as_str()),
        }
    }

    /// Writes words in the notation that was asked for, or else in the group's own.
    pub fn printer(&self, style: &Style) -> Printer {
        match (self, style.notation) {
            (Self::Garside(group), _) => style.printer(group),
            (Self::Raag { group, .. }, None | Some(Notation::Sage)) => {
                Printer::default().names(group.names())
            }
            (Self::Raag { .. }, Some(notation)) => Printer::new(notation),
        }
    }

    /// The group, for a command that needs a Garside structure.
    pub fn garside(self) -> Result<Group> {
        match self {
            Self::Garside(group) => Ok(group),
            Self::Raag { name, .. } => Err(Error::Input(format!(
                "this needs a Garside structure, and {name} is a right-angled Artin group"
            ))),
        }
    }
}

/// A report that starts by saying which group was used.
pub fn report_on(group: &Group) -> Report {
    Report::default()
        .field("group", group.to_string())
        .key("structure", group.structure().to_string())
}
