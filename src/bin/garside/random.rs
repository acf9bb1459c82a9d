//! `garside random`.

use std::hash::{BuildHasher, RandomState};
use std::io::{BufWriter, ErrorKind, Write};

use garside::{Error, Random, Result};

use crate::chosen::Chosen;
use crate::input::GroupArguments;
use crate::output::{Report, Style};

/// The most letters in one JSON object. Plain lines are streamed, and have no such limit.
const MAX_JSON_LETTERS: u128 = 20_000_000;

/// The strand count when no group is given.
const DEFAULT_STRANDS: usize = 4;

#[derive(clap::Args)]
#[command(
    after_help = "The group is braid:4 unless another is given.\n\nExamples:
  garside random -n 6 --length 40 --count 1000 --seed 1 > words.txt
  garside random -n 6 --pairs --count 1000 --seed 1 > pairs.tsv"
)]
pub struct Arguments {
    /// The letters in each word; none follows its inverse
    #[arg(long, value_name = "L", default_value_t = 20)]
    length: usize,
    /// How many words or pairs
    #[arg(long, value_name = "K", default_value_t = 1)]
    count: u64,
    /// The same seed gives the same words everywhere [default: a new one, which is reported]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// Print x and c⁻¹xc, separated by a tab, for random x and c
    #[arg(long)]
    pairs: bool,
    /// The letters in c [default: half of --length]
    #[arg(long, value_name = "L", requires = "pairs")]
    conjugator_length: Option<usize>,
    #[command(flatten)]
    group: GroupArguments,
}

impl Arguments {
    pub fn run(self, style: &Style) -> Result<Report> {
        let chosen = match self.group.given(style)? {
            Some(chosen) => chosen,
            None => Chosen::Garside(self.group.braid(DEFAULT_STRANDS)?),
        };
        let generators = match &chosen {
            Chosen::Garside(group) => group.generators(),
            Chosen::Raag { group, .. } => group.names().len(),
        };
        // A short seed is easy to copy, and exact in every JSON reader.
        let seed = (self.seed).unwrap_or_else(|| RandomState::new().hash_one(0) >> 32);
        let mut random = Random::new(seed);
        let conjugator_length = self.conjugator_length.unwrap_or(self.length / 2);
        let rows = (0..self.count).map(|_| {
            Ok(match self.pairs {
                true => (random.conjugate_pair(generators, self.length, conjugator_length)?).into(),
                false => vec![random.word(generators, self.length)?],
            })
        });
        if style.json {
            let row = match self.pairs {
                true => 2 * self.length as u128 + 3 * conjugator_length as u128 + 30,
                false => self.length as u128 + 3,
            };
            if row.saturating_mul(self.count.into()) > MAX_JSON_LETTERS {
                return Err(Error::Limit(format!(
                    "one JSON object holds about {MAX_JSON_LETTERS} letters; leave out --json"
                )));
            }
            let rows = rows.collect::<Result<_>>()?;
            return Ok(self.with_rows(chosen.report().key("seed", seed), rows));
        }
        if self.seed.is_none() {
            style.notice(format_args!("the seed is {seed}"));
        }
        let printer = chosen.printer(style);
        let mut out = BufWriter::new(std::io::stdout().lock());
        let mut written = Ok(());
        for row in rows {
            let words: Vec<_> = row?.iter().take(2).map(|word| printer.word(word)).collect();
            written = writeln!(out, "{}", words.join("\t"));
            if written.is_err() {
                break;
            }
        }
        match written.and_then(|()| out.flush()) {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Error::Search(format!(
                "cannot write to standard output: {error}"
            ))),
            _ => Ok(Report::default()),
        }
    }

    fn with_rows(&self, report: Report, rows: Vec<Vec<Vec<i32>>>) -> Report {
        if !self.pairs {
            return report.key("words", rows.concat());
        }
        let pair =
            |row: &Vec<_>| serde_json::json!({"x": row[0], "y": row[1], "conjugator": row[2]});
        report.key("pairs", rows.iter().map(pair).collect::<Vec<_>>())
    }
}
