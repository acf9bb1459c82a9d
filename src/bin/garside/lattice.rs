//! `garside gcd` and `garside lcm`.

use garside::{Element, Result};

use crate::chosen::report_on;
use crate::input::GroupArguments;
use crate::output::{Report, Style};
use crate::resources::PlainLimits;
use crate::spelling;

type Operation = fn(&Element, &Element) -> Result<Element>;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  garside gcd \"1 2 1\" \"2 2\"\n  garside lcm 1 2")]
pub struct Arguments {
    /// The first word
    #[arg(allow_hyphen_values = true)]
    x: String,
    /// The second word
    #[arg(allow_hyphen_values = true)]
    y: String,
    /// Use the order by suffixes, not that by prefixes
    #[arg(long)]
    suffix: bool,
    #[command(flatten)]
    group: GroupArguments,
    #[command(flatten)]
    _limits: PlainLimits,
}

impl Arguments {
    pub fn run(self, style: &Style, [by_prefixes, by_suffixes]: [Operation; 2]) -> Result<Report> {
        let operation = if self.suffix {
            by_suffixes
        } else {
            by_prefixes
        };
        let [x, y] = self.group.elements([&self.x, &self.y], style)?;
        let (answer, report) = (operation(&x, &y)?, report_on(x.group()));
        if garside::keys::is_too_twisted(&answer) {
            return spelling::with_form(report, style, &answer);
        }
        let printer = style.printer(x.group());
        Ok(spelling::with_word(report, style, &printer, answer.word()?))
    }
}
