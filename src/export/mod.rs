//! Writing a summit set to a file: element lists, graph files and pictures.

mod graph;
mod lines;
mod partial;
mod picture;

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use garside_core::watch::{need, unwatched};

use crate::atomic::{AtomicFile, format_of};
use crate::element::Element;
use crate::error::{Error, Result, Stop};
use crate::limits::budget;
use crate::options::Options;
use crate::solve::graph::{SearchGraph, Set};
use crate::solve::paths::Conjugate;
use crate::solve::summit_set::SummitSet;
use graph::Contents;
use lines::Lines;
use picture::Diagram;

/// The most vertices in a picture.
const MAX_DRAWN: u64 = 300;

/// The most elements of a set whose graph is exported. The graph is put together in memory.
const MAX_GRAPH: u64 = 5_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum FileType {
    List(List),
    Dot,
    GraphMl,
    Svg,
}

/// The formats with one element a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum List {
    JsonLines,
    Csv,
}

/// A file to write a [`SummitSet`] to: its elements, or its graph.
///
/// A `.jsonl` line is `{"inf":-1,"factors":[[1,2],[3]]}`. A `.csv` file has a column for each of
/// those keys, with the same values. The graph, with labels and colours, goes to `.dot` or
/// `.graphml` for up to 5 million elements, and to `.svg` for up to 300 vertices. The file appears
/// whole or not at all.
///
/// ```
/// use garside::{Export, Group, Options, Set, enumerate};
///
/// # let directory = tempfile::tempdir().unwrap();
/// # let path = directory.path().join("sc.jsonl");
/// let export = Export::to(&path)?.conjugators(true);
/// let sc = enumerate(&Group::braid(3)?.parse("1 1")?, Set::Sc, &Options::new())?;
/// export.write(&sc)?;
/// assert_eq!(std::fs::read_to_string(&path).unwrap().lines().count(), 2);
/// # Ok::<(), garside::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Export {
    path: PathBuf,
    format: FileType,
    conjugators: bool,
    cycling_orbits: bool,
    stop: Option<Arc<AtomicBool>>,
}

impl Export {
    /// Chooses the format by the extension. Call this before a long search, since it also checks
    /// that the file can be created.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] if the extension is unknown or the file cannot be created.
    pub fn to(path: impl AsRef<Path>) -> Result<Self> {
        let export = Self::elsewhere(path)?;
        AtomicFile::probe(&export.path)?;
        Ok(export)
    }

    /// The same for a process that only helps to format the file, and need not be able to write it.
    #[doc(hidden)]
    pub fn elsewhere(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref().to_owned();
        let extension = format_of(&path);
        let format = match extension.to_str() {
            Some("jsonl") => FileType::List(List::JsonLines),
            Some("csv") => FileType::List(List::Csv),
            Some("dot") => FileType::Dot,
            Some("graphml") => FileType::GraphMl,
            Some("svg") => FileType::Svg,
            _ => {
                return Err(Error::Input(format!(
                    "cannot export to {}: the name must end in .jsonl, .csv, .dot, .graphml or .svg",
                    path.display()
                )));
            }
        };
        Ok(Self {
            path,
            format,
            conjugators: false,
            cycling_orbits: false,
            stop: None,
        })
    }

    /// Whether to add a checked `conjugator` from the enumerated element to each element.
    pub fn conjugators(mut self, on: bool) -> Self {
        self.conjugators = on;
        self
    }

    /// Whether to write the quotient of the graph by cycling. A vertex is then a cycling orbit, with
    /// the label and the arrows of one of its elements.
    pub fn cycling_orbits(mut self, on: bool) -> Self {
        self.cycling_orbits = on;
        self
    }

    /// Refuses, before a long search, what [`Export::write`] would refuse after it. For a picture,
    /// this visits the first elements of the set.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] if the set or the format has no quotient by cycling, and [`Error::Limit`]
    /// if the set is evidently too large to draw.
    pub fn check(&self, x: &Element, set: Set, options: &Options) -> Result<()> {
        self.check_quotient(set)?;
        if self.format != FileType::Svg {
            return Ok(());
        }
        options.watched(|settings| {
            let root = Conjugate::slide_to_circuit(x, settings)?.element;
            let (graph, limit) = (
                SearchGraph::of(set, &root)?,
                settings.max_size.unwrap_or(u64::MAX),
            );
            let mut enough = MAX_DRAWN;
            loop {
                let search = graph.sample(&root, enough.min(limit), settings)?;
                self.check_drawn(match self.cycling_orbits {
                    true => search.vertices(),
                    false => search.size(),
                })?;
                if Stop::of(search.outcome()).is_none() || enough >= limit {
                    return Ok(());
                }
                enough = enough.saturating_mul(8);
            }
        })
    }

    /// These options for a search that is only made for this export, so that it stops as soon as
    /// [`Export::write`] would refuse its set.
    #[doc(hidden)]
    pub fn limit(&self, mut options: Options) -> Options {
        if matches!(self.format, FileType::Dot | FileType::GraphMl) {
            let own = options.settings.max_size.unwrap_or(u64::MAX);
            options = options.max_size(own.min(MAX_GRAPH));
        }
        options
    }

    fn check_quotient(&self, set: Set) -> Result<()> {
        let cause = match (self.format, set) {
            _ if !self.cycling_orbits => return Ok(()),
            (FileType::List(_), _) => "a quotient by cycling goes to a .dot, .graphml or .svg file",
            (_, Set::Sss | Set::Grey | Set::Positive) => {
                "only the sets sc, uss and black consist of cycling orbits"
            }
            _ => return Ok(()),
        };
        let path = self.path.display();
        Err(Error::Input(format!("cannot export to {path}: {cause}")))
    }

    fn check_drawn(&self, vertices: u64) -> Result<()> {
        if self.format != FileType::Svg || vertices <= MAX_DRAWN {
            return Ok(());
        }
        let or = if self.cycling_orbits {
            ""
        } else {
            ", or draw its cycling orbits"
        };
        Err(Error::Limit(format!(
            "cannot export to {}: the graph is past the limit of {MAX_DRAWN} vertices for a \
             picture; export it to .dot or .graphml{or}",
            self.path.display()
        )))
    }

    /// Gives up with [`Error::Stopped`], leaving no file, soon after `flag` is set.
    pub fn stop_flag(mut self, flag: Arc<AtomicBool>) -> Self {
        self.stop = Some(flag);
        self
    }

    fn go_on(&self) -> Result<()> {
        match (self.stop.iter()).any(|flag| flag.load(Ordering::Relaxed)) {
            true => Err(Error::Stopped(Stop::Interrupted)),
            false => Ok(()),
        }
    }

    /// Writes the elements that were visited, replacing any file of that name.
    pub fn write(&self, set: &SummitSet) -> Result<()> {
        let options = (self.stop.iter().cloned()).fold(Options::new(), Options::stop_flag);
        options.within(|| self.write_file(set))
    }

    fn write_file(&self, set: &SummitSet) -> Result<()> {
        self.check_quotient(set.set())?;
        let mut file = AtomicFile::create(&self.path)?;
        let failed = |source| Error::io(&self.path, source);
        let mut out = BufWriter::with_capacity(1 << 16, file.as_file());
        match self.format {
            FileType::List(list) => self.write_list(list, set, &mut out)?,
            FileType::Dot => self.diagram(set)?.write_dot(&mut out).map_err(failed)?,
            FileType::GraphMl => self.diagram(set)?.write_graphml(&mut out).map_err(failed)?,
            FileType::Svg => self.diagram(set)?.write_svg(&mut out).map_err(failed)?,
        }
        out.flush().map_err(failed)?;
        drop(out);
        file.commit()
    }

    /// The kind of element list that this is, unless it is a graph. All processes must agree on it.
    #[doc(hidden)]
    pub fn list_kind(&self) -> Option<String> {
        let is_list = matches!(self.format, FileType::List(_));
        is_list.then(|| format!("{:?} {}", self.format, self.conjugators))
    }

    /// As [`Export::write`], called by all processes of `options` together. With `parts`, each writes
    /// its share of a list to a file of its own. With a job, a list that is stopped can be continued
    /// by the same call. A graph is written by process 0, which must have the whole set.
    #[doc(hidden)]
    pub fn write_together(&self, set: &SummitSet, parts: bool, options: &Options) -> Result<()> {
        let (settings, continued) = (options.start(), options.job.is_some());
        let rank = settings.exchange.as_ref().map(|exchange| exchange.rank());
        let list = match self.format {
            FileType::List(list) if rank.is_some() || parts || continued => list,
            _ if rank.is_some_and(|rank| rank > 0) => return Ok(()),
            _ => return options.within(|| self.write(set)),
        };
        self.check_quotient(set.set())?;
        let lines = Lines {
            set,
            list,
            conjugators: self.conjugators,
            path: &self.path,
            settings: &settings,
            budget: budget(settings.memory),
        };
        unwatched(|| lines.write(parts, continued))
    }

    fn diagram(&self, set: &SummitSet) -> Result<Diagram> {
        if set.size() > MAX_GRAPH && self.format != FileType::Svg {
            return Err(Error::Limit(format!(
                "cannot export to {}: the set is past the limit of {MAX_GRAPH} elements for a graph; \
                 export it to .jsonl or .csv",
                self.path.display()
            )));
        }
        set.diagram(&Contents {
            cycling_orbits: self.cycling_orbits,
            conjugators: self.conjugators,
            go_on: &|vertices| self.check_drawn(vertices).and_then(|()| self.go_on()),
        })
    }

    fn write_list(&self, list: List, set: &SummitSet, out: &mut impl Write) -> Result<()> {
        let failed = |source| Error::io(&self.path, source);
        (out.write_all(list.header(self.conjugators).as_bytes())).map_err(failed)?;
        let mut line = Vec::new();
        let mut write = |y: &Element, conjugator: Option<&[i32]>| {
            line.clear();
            list.line(&mut line, y, conjugator)?;
            out.write_all(&line)
        };
        if self.conjugators {
            for entry in set.elements_with_conjugators() {
                self.go_on()?;
                let (y, conjugator) = entry?;
                write(&y, Some(&conjugator)).map_err(failed)?;
            }
        } else {
            for y in set.elements() {
                self.go_on()?;
                write(&y?, None).map_err(failed)?;
            }
        }
        Ok(())
    }
}

impl List {
    fn header(self, conjugators: bool) -> &'static str {
        match self {
            Self::JsonLines => "",
            Self::Csv if conjugators => "inf,factors,conjugator\n",
            Self::Csv => "inf,factors\n",
        }
    }

    /// Lists keep their brackets in CSV, or a spreadsheet would take `-1 -2` for a formula.
    fn line(self, line: &mut Vec<u8>, y: &Element, conjugator: Option<&[i32]>) -> io::Result<()> {
        let [inf, factors, last, end] = match self {
            Self::JsonLines => ["{\"inf\":", ",\"factors\":", ",\"conjugator\":", "}\n"],
            Self::Csv => ["", ",\"", "\",\"", "\"\n"],
        };
        write!(line, "{inf}{}{factors}[", y.inf())?;
        let mut written = Ok(());
        y.engine().spell_factors(y.packed(), &mut |factor| {
            need(line.len() / 4 + factor.len(), 24);
            if let Err(error) = serde_json::to_writer(&mut *line, factor) {
                written = Err(error);
            }
            line.push(b',');
        });
        written?;
        line.pop_if(|byte| *byte == b',');
        line.push(b']');
        if let Some(conjugator) = conjugator {
            line.extend_from_slice(last.as_bytes());
            serde_json::to_writer(&mut *line, conjugator)?;
        }
        line.extend_from_slice(end.as_bytes());
        Ok(())
    }
}
