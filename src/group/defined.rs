//! The groups that a file defines.

use std::sync::Arc;

use garside_core::engine;
use garside_core::structure::backend::Backend;

use super::builtin::check_strands;
use super::matrix::Matrix;
use super::presentation::Presentation;
use super::{Details, Group, Kind, Structure};
use crate::element::Element;
use crate::error::{Error, Result};

/// The family in a group's name, in lower case, and the rest of the name.
pub(super) fn split(name: &str) -> (String, &str) {
    let (family, member) = name.split_once(':').unwrap_or((name, ""));
    (family.trim().to_ascii_lowercase(), member)
}

/// What a job calls a group: its name without the path, since the job keeps what the file said.
pub(crate) fn stored_name(name: &str) -> String {
    Group::file_in(name).map_or_else(|| name.into(), |_| split(name).0)
}

/// The matrix of a `coxeter:` group, if it is that of a right-angled Artin group.
pub(crate) fn right_angled(name: &str, text: &str) -> Option<Matrix> {
    (split(name).0 == "coxeter")
        .then(|| text.parse().ok())?
        .filter(Matrix::is_right_angled)
}

impl Group {
    /// The file in a name such as `coxeter:FILE` or `presented:FILE`.
    #[doc(hidden)]
    pub fn file_in(name: &str) -> Option<&str> {
        let (family, path) = split(name);
        matches!(family.as_str(), "coxeter" | "presented").then_some(path)
    }

    /// As [`Group::named`] for `coxeter:FILE` or `presented:FILE`, given the text of the file. The
    /// name may then leave the file out.
    ///
    /// ```
    /// use garside::{Group, Structure};
    ///
    /// let text = "generators: a b \n a b a = b b";
    /// let group = Group::from_definition("presented", text, Structure::Classical)?;
    /// assert_eq!(group.delta_power(1)?, group.parse("b^3")?);
    /// # Ok::<(), garside::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the text is malformed or past a limit, the matrix is of infinite type, or the presentation
    /// cannot be shown to give a Garside monoid.
    pub fn from_definition(name: &str, text: &str, structure: Structure) -> Result<Self> {
        let (family, path) = split(name);
        let group = match family.as_str() {
            "coxeter" => Self::of_matrix(name, text, structure),
            "presented" => Self::presented(name, text, structure),
            _ => {
                return Err(Error::Input(format!(
                    "only coxeter: and presented: groups have a definition, not {name:?}"
                )));
            }
        };
        group.map_err(|error| error.within(if path.is_empty() { name } else { path }))
    }

    /// The matrix or the presentation, in a form that does not depend on the layout of its file.
    pub fn definition(&self) -> Option<&str> {
        self.0.details.definition.as_deref()
    }

    /// The names that words may use for the generators. Most groups have none.
    pub fn names(&self) -> &[String] {
        &self.0.details.names
    }

    /// A bound on the atoms in any word of any positive conjugate of x, if one is known. It is the
    /// weight of x, in units of the lightest generator.
    pub(crate) fn most_atoms(&self, x: &Element) -> Result<Option<u128>> {
        let weights = match (self.generator_classes(), self.definition()) {
            (Some(_), _) => vec![1; self.generators()],
            (None, Some(text)) => text.parse::<Presentation>()?.weights()?,
            (None, None) => return Ok(None),
        };
        let weight = |word: &[i32]| -> i128 {
            let of = |g: &i32| i128::from(weights[g.unsigned_abs() as usize - 1]);
            word.iter().map(|g| of(g) * i128::from(g.signum())).sum()
        };
        let delta = weight(&self.delta_power(1)?.word()?);
        let mut total = delta.saturating_mul(x.inf().into());
        (self.engine()).spell_factors(x.packed(), &mut |factor| {
            total = total.saturating_add(weight(factor));
        });
        let lightest = weights.iter().min().map_or(1, |&weight| weight.into());
        Ok(Some(total.max(0) as u128 / lightest))
    }

    /// Checks the group that a row of a corpus names, before its `words` are read. Rows share one job
    /// description, so it can have no file. They share one reader, to which `s3` is a braid's σ₃.
    pub(crate) fn check_row(name: &str, words: &[&str]) -> Result<()> {
        let has_letters = |word: &&str| word.contains(char::is_alphabetic);
        let cause = match split(name).0.as_str() {
            "coxeter" | "presented" | "raag" => "a row cannot take its group from a file",
            "complex" if words.iter().any(has_letters) => {
                "where a row names a complex braid group, its words must be in numbers"
            }
            _ => return Ok(()),
        };
        Err(Error::Input(format!(
            "{cause}; put the rows of {name} in a file of their own, and give it with --group"
        )))
    }

    fn of_matrix(name: &str, text: &str, structure: Structure) -> Result<Self> {
        let matrix: Matrix = text.parse()?;
        if matrix.is_right_angled() {
            let cause = "this is a right-angled Artin group, which has no Garside structure";
            return Err(Error::Input(cause.into()));
        }
        let graph = matrix.graph()?;
        let details = Details {
            definition: Some(matrix.to_string()),
            names: matrix.names,
            ..Details::default()
        };
        // Only in Bourbaki's numbering do the braid algorithms apply, and only without names do bands.
        let Some(diagram) = graph.standard().filter(|_| details.names.is_empty()) else {
            return Self::of_graph(name.into(), graph, structure, details);
        };
        check_strands(diagram.rank() + 1, structure)?;
        let known = Self::builtin(
            name.into(),
            diagram,
            structure,
            Backend::from_environment()?,
        );
        Ok(Self::with(
            name.into(),
            known.kind(),
            Arc::clone(&known.0.engine),
            Arc::new(details),
        ))
    }

    fn presented(name: &str, text: &str, structure: Structure) -> Result<Self> {
        only_classical("a presented group", structure)?;
        let presentation: Presentation = text.parse()?;
        let engine = engine::tabulated(presentation.verify()?);
        let details = Details {
            definition: Some(presentation.to_string()),
            classes: presentation.generator_classes(),
            commuting: commuting(engine.as_ref()),
            names: if presentation.is_numbered() {
                Vec::new()
            } else {
                presentation.names
            },
            graph: None,
        };
        Ok(Self::with(
            name.into(),
            Kind::Presented,
            engine,
            Arc::new(details),
        ))
    }
}

pub(super) fn only_classical(group: &str, structure: Structure) -> Result<()> {
    match structure {
        Structure::Classical => Ok(()),
        Structure::Dual => Err(Error::Input(format!(
            "{group} has one structure, and no dual one"
        ))),
    }
}

/// For each generator, which of the earlier ones commute with it.
pub(super) fn commuting(engine: &dyn engine::Engine) -> Vec<Vec<bool>> {
    let row = |s| {
        (1..s)
            .map(|t| engine.element(&[s, t], 2) == engine.element(&[t, s], 2))
            .collect()
    };
    (1..=engine.generators() as i32).map(row).collect()
}
