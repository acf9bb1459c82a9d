//! The file of a Coxeter matrix: rows of numbers, as people type them and programs print them.

use std::fmt;
use std::str::FromStr;

use super::{INFINITE, Matrix};
use crate::error::{Error, Result, at_line, excerpt};
use crate::group::files::{check_names, lines};

/// The most rows.
const MAX_RANK: usize = 1024;

/// The cells of a row, after the line where it starts.
type Row = (usize, Vec<String>);

fn entry(cell: &str) -> Option<u32> {
    let cell = cell.to_lowercase();
    match cell.trim_start_matches(['+', '\\']) {
        "inf" | "infinity" | "infty" | "∞" | "oo" | "-1" | "−1" => Some(INFINITE),
        number => {
            let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
            let plain = whole
                .parse()
                .ok()
                .filter(|_| fraction.bytes().all(|digit| digit == b'0'));
            // NumPy saves 3 as 3.000000000000000000e+00.
            let float = number
                .parse::<f64>()
                .ok()
                .filter(|x| x.fract() == 0.0 && (0.0..4e9).contains(x));
            plain.or(float.map(|x| x as u32))
        }
    }
}

/// A line ends a row. In a list of lists only a bracket does, and on a single line a semicolon too.
fn rows(text: &str) -> Vec<Row> {
    let dense: String = lines(text)
        .flat_map(|line| line.1.split_whitespace())
        .collect();
    let nested = ["[[", "{{", "(("].iter().any(|start| dense.contains(start));
    let is_single = lines(text).count() == 1;
    let (mut rows, mut cells, mut start) = (Vec::new(), Vec::new(), 0);
    for (line, content) in lines(text) {
        let ends_row = |c| {
            if nested {
                "[]{}()".contains(c)
            } else {
                is_single && c == ';'
            }
        };
        for part in content.split_inclusive(ends_row) {
            if cells.is_empty() {
                start = line;
            }
            let words = part.split(|c: char| c.is_whitespace() || ",;|&[]{}()\"".contains(c));
            cells.extend(words.filter(|word| !word.is_empty()).map(str::to_owned));
            if !cells.is_empty() && (!nested || part.ends_with(ends_row)) {
                rows.push((start, std::mem::take(&mut cells)));
            }
        }
    }
    rows.extend((!cells.is_empty()).then_some((start, cells)));
    rows
}

/// Takes off any title, header and column of labels, and returns the labels.
fn remove_labels(rows: &mut Vec<Row>) -> Result<Vec<String>> {
    // A row with a mistake in it must not pass for a title.
    let is_word = |cell: &String| entry(cell).is_none() && cell.contains(char::is_alphabetic);
    let is_text = |(_, cells): &Row| {
        let last = &cells[cells.len() - 1];
        last.ends_with(':') || is_word(&cells[0]) && is_word(last)
    };
    let titles = rows.iter().take_while(|row| is_text(row)).count();
    let mut header = rows.drain(..titles).next_back();
    let counts = |cells: &[String]| {
        (0..2).any(|first: usize| {
            cells
                .iter()
                .zip(first..)
                .all(|(cell, i)| *cell == i.to_string())
        })
    };
    if rows.len() > 2 && rows[0].1.len() + 1 == rows.len() && counts(&rows[0].1) {
        header = Some(rows.remove(0));
    }
    let rank = rows.len();
    // A header may have a cell above the labels.
    let Some((line, header)) = header.filter(|header| (rank..rank + 2).contains(&header.1.len()))
    else {
        return Ok(Vec::new());
    };
    let labels = &header[header.len() - rank..];
    if rows.iter().all(|row| row.1.len() == rank + 1) {
        let own: Vec<String> = rows.iter_mut().map(|row| row.1.remove(0)).collect();
        if own != labels && !counts(&own) {
            return Err(at_line(
                line,
                "the rows must have the labels of the columns, in the same order",
            ));
        }
    } else if header.len() > rank {
        return Ok(Vec::new());
    }
    let from_r = (1..)
        .zip(labels)
        .all(|(i, label): (usize, _)| *label == format!("V{i}"));
    // A title in prose has a longer word than names do.
    let is_prose = labels
        .iter()
        .any(|label| label.chars().filter(|c| c.is_alphabetic()).count() > 5);
    // Without its names, `b` would silently be the second generator, as in a braid.
    let is_symbol = |label: &String| label.chars().filter(|c| c.is_alphabetic()).count() == 1;
    match check_names(labels) {
        _ if from_r || is_prose => Ok(Vec::new()),
        Ok(()) => Ok(labels.to_vec()),
        Err(cause) if labels.iter().filter(|label| is_symbol(label)).count() > 1 => {
            Err(at_line(line, cause))
        }
        Err(_) => Ok(Vec::new()),
    }
}

impl FromStr for Matrix {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut written = rows(text);
        let names = remove_labels(&mut written)?;
        let rank = written.len();
        if rank == 0 {
            return Err(Error::Input(
                "the file has no Coxeter matrix; write one row a line, such as `1 3`".into(),
            ));
        }
        if rank > MAX_RANK {
            return Err(Error::Limit(format!(
                "{rank} rows are past the limit of {MAX_RANK}"
            )));
        }
        let mut rows: Vec<Vec<u32>> = Vec::new();
        for (s, (line, cells)) in written.iter().enumerate() {
            let read = |(t, cell): (usize, &String)| {
                let cause = match entry(cell) {
                    None => "write a whole number, or `0` or `inf` for no relation".into(),
                    Some(_) if cells.len() != rank => {
                        let cause = format!(
                            "row {} has {} entries, but the matrix has {rank} rows",
                            s + 1,
                            cells.len()
                        );
                        return Err(at_line(*line, cause));
                    }
                    Some(m) if (m == 1) != (s == t) => {
                        "a Coxeter matrix has 1 on its diagonal and nowhere else".into()
                    }
                    Some(m) if t < s && rows[t][s] != m => format!(
                        "the matrix must be symmetric, and row {} differs in column {}",
                        t + 1,
                        s + 1
                    ),
                    Some(m) => return Ok(m),
                };
                Err(at_line(
                    *line,
                    format!("column {} is `{}`: {cause}", t + 1, excerpt(cell)),
                ))
            };
            let row = cells.iter().enumerate().map(read).collect::<Result<_>>()?;
            rows.push(row);
        }
        Ok(Self { rows, names })
    }
}

/// Writes the same text however the file was laid out.
impl fmt::Display for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.names.is_empty() {
            writeln!(f, "{}", self.names.join(" "))?;
        }
        let line = |row: &Vec<u32>| row.iter().map(u32::to_string).collect::<Vec<_>>().join(" ");
        self.rows
            .iter()
            .try_for_each(|row| writeln!(f, "{}", line(row)))
    }
}
