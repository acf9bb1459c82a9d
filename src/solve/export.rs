//! Writing a summit set to a file.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::atomic::AtomicFile;
use crate::{Element, Error, Result, Stop, SummitSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Format {
    JsonLines,
    Csv,
}

/// A file to write a [`SummitSet`] to, one element a line.
///
/// A `.jsonl` line is `{"inf":-1,"factors":[[1,2],[3]]}`. A `.csv` file has a column for each of
/// those keys, with the same values. The file appears whole or not at all.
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
    format: Format,
    conjugators: bool,
    stop: Arc<AtomicBool>,
}

impl Export {
    /// Chooses the format by the extension. Call this before a long search, since it also checks
    /// that the file can be created.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] if the extension is unknown or the file cannot be created.
    pub fn to(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref().to_owned();
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let format = match extension.to_str() {
            Some("jsonl") => Format::JsonLines,
            Some("csv") => Format::Csv,
            _ => {
                return Err(Error::Input(format!(
                    "cannot export to {}: the name must end in .jsonl or .csv",
                    path.display()
                )));
            }
        };
        AtomicFile::probe(&path)?;
        Ok(Self {
            path,
            format,
            conjugators: false,
            stop: Arc::default(),
        })
    }

    /// Whether to add a checked `conjugator` from the enumerated element to each element.
    pub fn conjugators(mut self, on: bool) -> Self {
        self.conjugators = on;
        self
    }

    /// Gives up with [`Error::Stopped`], leaving no file, soon after `flag` is set.
    pub fn stop_flag(mut self, flag: Arc<AtomicBool>) -> Self {
        self.stop = flag;
        self
    }

    fn go_on(&self) -> Result<()> {
        match self.stop.load(Ordering::Relaxed) {
            true => Err(Error::Stopped(Stop::Interrupted)),
            false => Ok(()),
        }
    }

    /// Writes the elements that were visited, replacing any file of that name.
    pub fn write(&self, set: &SummitSet) -> Result<()> {
        let mut file = AtomicFile::create(&self.path)?;
        let failed = |source| Error::io(&self.path, source);
        let mut out = BufWriter::with_capacity(1 << 16, file.as_file());
        if self.format == Format::Csv {
            let last = if self.conjugators { ",conjugator" } else { "" };
            writeln!(out, "inf,factors{last}").map_err(failed)?;
        }
        let mut line = Vec::new();
        let mut write = |y: &Element, conjugator: Option<&[i32]>| {
            line.clear();
            self.format.line(&mut line, y, conjugator)?;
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
        out.flush().map_err(failed)?;
        drop(out);
        file.commit()
    }
}

impl Format {
    /// Lists keep their brackets in CSV, or a spreadsheet would take `-1 -2` for a formula.
    fn line(self, line: &mut Vec<u8>, y: &Element, conjugator: Option<&[i32]>) -> io::Result<()> {
        let [inf, factors, last, end] = match self {
            Self::JsonLines => ["{\"inf\":", ",\"factors\":", ",\"conjugator\":", "}\n"],
            Self::Csv => ["", ",\"", "\",\"", "\"\n"],
        };
        write!(line, "{inf}{}{factors}[", y.inf())?;
        let mut written = Ok(());
        y.engine().spell_factors(y.packed(), &mut |factor| {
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
