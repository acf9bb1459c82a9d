//! A right-angled Artin group, and its file.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use garside_core::watch::need;

use super::cyclic::CyclicNormalForm;
use super::graph::{PlainGraph, contains, generator, insert};
use super::normal_form::normal_form;
use super::piling::Piling;
use super::statements::{self, NameTable, Statement};
use super::{MAX_GENERATORS, MAX_LETTERS, check_conjugator, check_length};
use crate::error::{Error, Result, at_line, excerpt};
use crate::notation::Reader;

/// A right-angled Artin group: some pairs of generators commute, and there is no other relation.
///
/// Words are signed 1-based indices of the generators. Every method takes time and memory linear
/// in the length of its words and its answer. It fails with [`Error::Input`] on an index outside
/// the group, and with [`Error::Limit`] on a word or an answer of more than 250 million letters.
/// Cloning is cheap.
///
/// ```
/// use garside::raag::Raag;
///
/// let group: Raag = "generators: a b c d \n commute: a d, b c, b d".parse()?;
/// assert!(group.equal(&[1, 4], &[4, 1])?);
/// assert_eq!(group.normal_form(&[2, 1, 4, -1])?, [4, 2]);
/// assert_eq!(group.conjugate(&[1, 2], &[2, 1])?, Some(vec![1]));
/// assert_eq!(group.conjugate(&[1, 2], &[1, 3])?, None);
/// # Ok::<(), garside::Error>(())
/// ```
#[derive(Clone)]
pub struct Raag {
    pub(super) graph: Arc<PlainGraph>,
    names: Arc<[String]>,
}

impl Raag {
    /// The group on generators `a1`, `a2`, … in which those numbered i < j commute exactly when
    /// `commute(i, j)`.
    ///
    /// ```
    /// let group = garside::raag::Raag::new(5, |i, j| j - i >= 2)?;
    /// assert!(group.equal(&[1, 3], &[3, 1])?);
    /// # Ok::<(), garside::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Limit`] for more than 10,000 generators.
    pub fn new(generators: usize, commute: impl Fn(usize, usize) -> bool) -> Result<Self> {
        check_rank(generators)?;
        Ok(Self {
            graph: Arc::new(PlainGraph::new(generators, commute)),
            names: (1..=generators).map(|i| format!("a{i}")).collect(),
        })
    }

    pub(super) fn renamed(self, names: Vec<String>) -> Self {
        Self {
            names: names.into(),
            ..self
        }
    }

    /// The group that a file's `generators:`, `commute:` and `noncommute:` describe.
    pub(super) fn from_statements(
        generators: &Statement,
        commute: &Statement,
        noncommute: &Statement,
    ) -> Result<Self> {
        let Some(line) = generators.line else {
            let message = "the file has no line like `generators: a b c`";
            return Err(Error::Input(message.into()));
        };
        if let (Some(one), Some(other)) = (commute.line, noncommute.line) {
            let message = format!(
                "a file has `commute:` or `noncommute:`, not both (the other is on line {})",
                one.min(other)
            );
            return Err(at_line(one.max(other), message));
        }
        let names = NameTable::declared(generators, "generator")?;
        if names.list.is_empty() {
            return Err(at_line(line, "no generators are listed"));
        }
        check_rank(names.list.len())?;
        for item in &generators.items {
            if let Some(name) = item.names.iter().find(|name| !is_name(name)) {
                return Err(item.error(format!(
                    "`{}` cannot name a generator: start with a letter, and go on with letters, \
                     digits, `_` and `'`",
                    excerpt(name)
                )));
            }
        }

        let rank = names.list.len();
        let mut listed = vec![vec![0; rank / 64 + 1]; rank + 1];
        for item in commute.items.iter().chain(&noncommute.items) {
            let [a, b] = item.exactly("a pair of generators")?;
            let [i, j] = [a, b].map(|name| names.find(name, item, "generator"));
            let (i, j) = (i? + 1, j? + 1);
            if i == j {
                return Err(item.error(format!("the generator `{a}` is paired with itself")));
            }
            insert(&mut listed[i.min(j)], i.max(j));
        }
        let lists_commuting = noncommute.line.is_none();
        let graph = PlainGraph::new(rank, |i, j| contains(&listed[i], j) == lists_commuting);
        Ok(Self {
            graph: Arc::new(graph),
            names: names.list.into(),
        })
    }

    /// The names of the generators. [`Reader::names`](crate::Reader::names) reads words in them.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Refuses a word that is too long or has an index outside the group.
    pub(crate) fn validate(&self, word: &[i32]) -> Result<()> {
        if word.len() > MAX_LETTERS {
            return Err(Error::Limit(format!(
                "the word has {} letters, and the limit is {MAX_LETTERS}",
                word.len()
            )));
        }
        let rank = self.names.len();
        let outside = |letter: &i32| generator(*letter).wrapping_sub(1) >= rank;
        word.iter().position(outside).map_or(Ok(()), |at| {
            Err(Error::Input(format!(
                "letter {} of the word is {}, but the group has generators 1 to {rank}",
                at + 1,
                word[at]
            )))
        })
    }

    /// A shortest word for the same element. The letters that survive keep their order.
    pub fn reduce(&self, word: &[i32]) -> Result<Vec<i32>> {
        self.validate(word)?;
        Ok(Piling::new(&self.graph, word).into_word())
    }

    /// The one shortest word for the same element in which every letter has the largest generator
    /// that commutations could bring to its place.
    pub fn normal_form(&self, word: &[i32]) -> Result<Vec<i32>> {
        Ok(normal_form(&self.graph, &self.reduce(word)?))
    }

    /// Whether two words give the same element.
    pub fn equal(&self, x: &[i32], y: &[i32]) -> Result<bool> {
        self.validate(x)?;
        self.validate(y)?;
        let mut piling = Piling::new(&self.graph, x);
        piling.divide(y);
        Ok(piling.is_trivial())
    }

    /// The canonical word of the conjugacy class: two words are conjugate exactly when their keys
    /// are equal. It is a shortest word in the class, made of the least rotations of the cyclic
    /// normal forms of the non-split factors, in the order of their smallest generators.
    ///
    /// ```
    /// let free = garside::raag::Raag::new(3, |_, _| false)?;
    /// assert_eq!(free.class_key(&[3, 2, 1, -3])?, [1, 2]);
    /// # Ok::<(), garside::Error>(())
    /// ```
    pub fn class_key(&self, word: &[i32]) -> Result<Vec<i32>> {
        self.validate(word)?;
        Ok(CyclicNormalForm::new(&self.graph, word).key)
    }

    /// A reduced word c with c⁻¹xc = y, checked by multiplying out, or `None` if there is none.
    pub fn conjugate(&self, x: &[i32], y: &[i32]) -> Result<Option<Vec<i32>>> {
        self.validate(x)?;
        self.validate(y)?;
        let Some((from, to)) = CyclicNormalForm::of_conjugates(&self.graph, x, y) else {
            return Ok(None);
        };
        let conjugator = from.conjugator_through(&self.graph, &from.cyclings_to(&to)?, &to);
        drop((from, to));
        check_conjugator(&self.graph, x, &conjugator, y)?;
        Ok(Some(conjugator))
    }

    /// A reduced word r with rᵏ = `word`, checked by multiplying out, or `None` if there is none. Roots
    /// are unique in these groups.
    ///
    /// ```
    /// let group: garside::raag::Raag = "generators: a b c \n noncommute: a b".parse()?;
    /// assert_eq!(group.root(&[1, 2, 3, 3, 1, 2], 2)?, Some(vec![1, 2, 3]));
    /// assert_eq!(group.root(&[1, 1, 2, 2], 2)?, None);
    /// # Ok::<(), garside::Error>(())
    /// ```
    pub fn root(&self, word: &[i32], k: u64) -> Result<Option<Vec<i32>>> {
        if k == 0 {
            return Err(Error::Input(
                "the degree of a root must be at least 1".into(),
            ));
        }
        let word = self.reduce(word)?;
        let form = CyclicNormalForm::new(&self.graph, &word);
        let Some(of_core) = form.root_of_core(k) else {
            return Ok(None);
        };
        // The root is c·of_core·c⁻¹, and its power is no longer than the word.
        let (c, power) = (
            &form.reduction.conjugator,
            of_core.repeat(k.min(word.len() as u64) as usize),
        );
        let root = form.conjugator_through(&self.graph, &of_core, &form);
        check_conjugator(&self.graph, &root, c, &of_core)?;
        check_conjugator(&self.graph, &word, c, &power)?;
        Ok(Some(root))
    }

    /// A minimal set of generators of the centralizer, each checked to commute with the word.
    ///
    /// For a cyclically reduced word these are the minimal roots of its non-split factors, then
    /// the generators that do not occur in it and commute with all that do (Servatius,
    /// *Automorphisms of graph groups*). For any other they are conjugated as the word is.
    ///
    /// ```
    /// let group: garside::raag::Raag = "generators: a b c \n noncommute: a b".parse()?;
    /// assert_eq!(group.centralizer(&[1, 2, 1, 2])?, [vec![1, 2], vec![3]]);
    /// # Ok::<(), garside::Error>(())
    /// ```
    pub fn centralizer(&self, word: &[i32]) -> Result<Vec<Vec<i32>>> {
        let word = self.reduce(word)?;
        let form = CyclicNormalForm::new(&self.graph, &word);
        let mut letters = 0;
        let conjugated = |of_core: Vec<i32>| {
            let generator = form.conjugator_through(&self.graph, &of_core, &form);
            letters += generator.len() as u64;
            need(letters as usize, 8);
            check_length(letters, "the generators of the centralizer")?;
            check_conjugator(&self.graph, &word, &generator, &word)?;
            Ok(generator)
        };
        let of_core = form.centralizer_of_core(&self.graph);
        of_core.into_iter().map(conjugated).collect()
    }
}

fn check_rank(generators: usize) -> Result<()> {
    if generators <= MAX_GENERATORS {
        return Ok(());
    }
    Err(Error::Limit(format!(
        "the group has {generators} generators, and the limit is {MAX_GENERATORS}"
    )))
}

/// Whether the word reader takes `name` for one generator.
fn is_name(name: &str) -> bool {
    let word = Reader::new().names([name]).read(name);
    name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && word.is_ok_and(|word| word.letters() == Some(&[1]))
}

/// Reads a group file: a line `generators: a b c`, and the pairs that commute after `commute:` or
/// those that do not after `noncommute:`. With neither, the group is free.
impl FromStr for Raag {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let [generators, commute, noncommute] =
            statements::read(text, ["generators", "commute", "noncommute"])?;
        Self::from_statements(&generators, &commute, &noncommute)
    }
}

/// Writes the group file, with whichever list of pairs is shorter.
impl fmt::Display for Raag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rank = self.names.len();
        let degrees: usize = (1..=rank).map(|a| self.graph.degree(a)).sum();
        let commuting = 2 * degrees >= rank * rank.saturating_sub(1);
        let key = if commuting { "commute" } else { "noncommute" };
        write!(f, "generators: {}\n{key}:", self.names.join(" "))?;
        let mut separator = "";
        for a in 1..=rank {
            for b in (a + 1..=rank).filter(|&b| self.graph.commute(a, b) == commuting) {
                write!(f, "{separator} {} {}", self.names[a - 1], self.names[b - 1])?;
                separator = ",";
            }
        }
        writeln!(f)
    }
}

impl fmt::Debug for Raag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Raag").field(&self.to_string()).finish()
    }
}
