//! Answers that are one word, and those whose power of Δ is too large to spell.

use garside::{Element, Error, Printer, Result};

use crate::output::{Report, Style};

/// The most letters that a command spends on repeating Δ.
const MAX_TWIST_LETTERS: u64 = 10_000_000;

/// Adds the answer `word`.
pub fn with_word(report: Report, style: &Style, printer: &Printer, word: Vec<i32>) -> Report {
    let report = report.field("length", word.len());
    if style.json {
        report.key("word", word)
    } else {
        report.line("word", printer.word(&word))
    }
}

/// Whether the powers of Δ in x that its factors cannot absorb are too many to spell.
pub fn is_too_twisted(x: &Element) -> bool {
    let twists = x.inf().max(-x.sup()).max(0) as u64;
    let delta = || x.group().delta_power(1)?.word();
    twists > 1 && delta().is_ok_and(|d| twists.saturating_mul(d.len() as u64) > MAX_TWIST_LETTERS)
}

/// Why JSON cannot hold an element that [`is_too_twisted`].
pub fn refusal(x: &Element) -> Error {
    Error::Limit(format!(
        "the answer has infimum {}, and spelling that power passes the limit of \
         {MAX_TWIST_LETTERS} letters; without --json it is printed as a power",
        x.inf()
    ))
}

/// Adds the answer x, which [`is_too_twisted`], as a normal form.
pub fn with_form(report: Report, style: &Style, x: &Element) -> Result<Report> {
    if style.json {
        return Err(refusal(x));
    }
    Ok(report.line("word", style.printer(x.group()).left_form(x)))
}
