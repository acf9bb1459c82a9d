//! `garside equal`.

use std::path::PathBuf;

use garside::{EqualMethod, Error, Result, Task, keys};

use crate::chosen::Chosen;
use crate::corpus::TableArguments;
use crate::flags::{OF_JOBS, OF_ROWS, OF_SEARCHES, refuse_without};
use crate::input::{GroupArguments, letters};
use crate::job::JobArguments;
use crate::names::OneOf;
use crate::output::{Report, Style, yes_or_no};
use crate::resources::Resources;
use crate::task::Call;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  garside equal \"1 2 1\" \"2 1 2\"
  garside equal --pairs pairs.tsv --output answers.csv")]
pub struct Arguments {
    /// The first word
    #[arg(allow_hyphen_values = true, required_unless_present = "pairs")]
    x: Option<String>,
    /// The second word
    #[arg(allow_hyphen_values = true, required_unless_present = "pairs")]
    y: Option<String>,
    /// Compare the pair in each row of this file, or of standard input for -
    #[arg(long, value_name = "FILE", requires = "output", conflicts_with_all = ["x", "y"])]
    pairs: Option<PathBuf>,
    /// The .csv or .jsonl file to write, with one row for each pair; - for standard output
    #[arg(long, short, value_name = "OUT")]
    output: Option<PathBuf>,
    /// How to compare them; the last three methods are for braids
    #[arg(long, default_value_t, value_parser = OneOf(EqualMethod::ALL))]
    method: EqualMethod,
    #[command(flatten)]
    group: GroupArguments,
    #[command(flatten)]
    table: TableArguments,
    #[command(flatten)]
    resources: Resources,
    #[command(flatten)]
    job: JobArguments,
}

impl Arguments {
    pub fn run(self, style: &Style) -> Result<Report> {
        if let (Some(file), Some(output)) = (&self.pairs, &self.output) {
            let call = Call::new(&self.job, &self.resources, style);
            let corpus = self
                .table
                .corpus(file, &self.group, style)?
                .json_lines(style.json);
            return call.run(&Task::equal_pairs(corpus, output.clone(), self.method));
        }
        refuse_without("--pairs", &[OF_ROWS, OF_JOBS, OF_SEARCHES])?;
        let words = [&self.x, &self.y].map(|word| word.as_deref().unwrap_or_default());
        let (chosen, [x, y]) = self.group.any_words(words, style)?;
        let equal = match (&chosen, self.method) {
            (Chosen::Garside(group), _) => group.equal(&x, &y, self.method)?,
            (Chosen::Raag { group, .. }, EqualMethod::Auto | EqualMethod::NormalForm) => {
                group.equal(letters(&x), letters(&y))?
            }
            (Chosen::Raag { name, .. }, _) => {
                let cause = format!("this method compares braids; in {name}, leave out --method");
                return Err(Error::Input(cause));
            }
        };
        Ok((chosen.report().keys(keys::equality(equal))).line("equal", yes_or_no(equal)))
    }
}
