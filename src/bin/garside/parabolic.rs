//! `garside parabolic`.

use garside::{Parabolic, Result};

use crate::chosen::report_on;
use crate::input::GroupArguments;
use crate::output::{Report, Style, or_stopped};
use crate::resources::Resources;

#[derive(clap::Args)]
#[command(after_help = "\
The closure is b·A_S·b⁻¹, for the generators S and the least positive conjugator b.

Example:\n  garside parabolic \"3 2 1 -2 -2 -3\"")]
pub struct Arguments {
    /// The word, such as "1 -2 3"
    #[arg(allow_hyphen_values = true)]
    word: String,
    #[command(flatten)]
    group: GroupArguments,
    #[command(flatten)]
    resources: Resources,
}

impl Arguments {
    pub fn run(self, style: &Style) -> Result<Report> {
        let [x] = self.group.elements([&self.word], style)?;
        let ((options, _progress), printer) =
            (self.resources.options(style), style.printer(x.group()));
        let describe = |closure: Parabolic| {
            let generators = closure.generators.iter().map(|&g| printer.word(&[g]));
            let generators = generators.collect::<Vec<_>>().join(", ");
            report_on(x.group())
                .line(
                    "generators",
                    if generators.is_empty() {
                        "none"
                    } else {
                        &generators
                    },
                )
                .line("conjugator", printer.word(&closure.conjugator))
                .key("generators", closure.generators)
                .key("conjugator", closure.conjugator)
        };
        let closure = garside::parabolic_closure(&x, &options);
        or_stopped(closure.map(describe), report_on(x.group()))
    }
}
