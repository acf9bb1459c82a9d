//! A motion of robots on a graph, as text.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result, excerpt};

/// Where some robots start on a graph, and the moves that they then make one at a time.
///
/// As text, the starting vertices come before a colon and the moves after it. `a>b` moves the
/// robot on a to b, and `a>b>c` is short for `a>b b>c`.
///
/// ```
/// use garside::raag::Motion;
///
/// let motion: Motion = "a b: a>o>c".parse()?;
/// assert_eq!(motion, Motion::new(["a", "b"], [("a", "o"), ("o", "c")]));
/// assert_eq!(motion.to_string(), "a b: a>o>c");
/// # Ok::<(), garside::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Motion {
    start: Vec<String>,
    moves: Vec<(String, String)>,
}

impl Motion {
    /// The motion from the vertices `start`, by moves from one vertex to another.
    pub fn new<Name: Into<String>>(
        start: impl IntoIterator<Item = Name>,
        moves: impl IntoIterator<Item = (Name, Name)>,
    ) -> Self {
        let moves = moves.into_iter();
        Self {
            start: start.into_iter().map(Into::into).collect(),
            moves: moves.map(|(from, to)| (from.into(), to.into())).collect(),
        }
    }

    /// The vertices where the robots start.
    pub fn start(&self) -> &[String] {
        &self.start
    }

    /// The vertex that each move leaves, and the one that it reaches.
    pub fn moves(&self) -> &[(String, String)] {
        &self.moves
    }
}

/// Refuses names of vertices that would not be read back from a motion.
pub(super) fn check_names<'a>(names: impl IntoIterator<Item = &'a str>) -> Result<(), String> {
    let splits_a_move = |name: &&str| name.contains(['>', '→']) || name.ends_with('-');
    match names.into_iter().find(splits_a_move) {
        None => Ok(()),
        Some(name) => Err(format!(
            "`{}` cannot name a vertex, because it would be read as part of a move",
            excerpt(name)
        )),
    }
}

impl FromStr for Motion {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let lines = text.lines().filter_map(|line| line.split('#').next());
        let text = lines.collect::<Vec<_>>().join(" ");
        let text = text.replace([',', ';'], " ").replace("->", ">");
        let Some((start, rest)) = text.split_once(':') else {
            return Err(Error::Input(format!(
                "expected a motion like `a b: a>c c>a`, with the robots' starting vertices before \
                 the colon, found `{}`",
                excerpt(&text)
            )));
        };
        let rest = rest.replace('→', ">");
        let rest = rest.split('>').map(str::trim).collect::<Vec<_>>().join(">");
        let mut moves = Vec::new();
        for chain in rest.split_whitespace() {
            let stops: Vec<&str> = chain.split('>').collect();
            if stops.len() < 2 || stops.contains(&"") {
                return Err(Error::Input(format!(
                    "move {}: expected a move like `a>b`, found `{}`",
                    moves.len() + 1,
                    excerpt(chain)
                )));
            }
            moves.extend(stops.windows(2).map(|pair| (pair[0], pair[1])));
        }
        let stops = moves.iter().flat_map(|&(from, to)| [from, to]);
        check_names(start.split_whitespace().chain(stops)).map_err(Error::Input)?;
        Ok(Self::new(start.split_whitespace(), moves))
    }
}

impl fmt::Display for Motion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:", self.start.join(" "))?;
        let mut last = None;
        for (from, to) in &self.moves {
            if last != Some(from) {
                write!(f, " {from}")?;
            }
            write!(f, ">{to}")?;
            last = Some(to);
        }
        Ok(())
    }
}
