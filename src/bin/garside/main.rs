//! The `garside` command: arguments and printing.

mod centralizer;
mod cluster;
mod components;
mod conjugate;
mod corpus;
mod draw;
mod dynnikov;
mod enumerate;
mod equal;
mod export;
mod homotopy;
mod input;
mod inspect;
mod job;
mod lattice;
mod normal_form;
mod output;
mod progress;
mod random;
mod reduce;
mod resources;
mod resume;
mod signals;
mod spelling;
mod status;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use garside::{Element, Error, Result};

use output::{Report, Style};

/// The word and conjugacy problems in braid groups and other Garside groups.
#[derive(Parser)]
#[command(name = "garside", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    style: Style,
}

const AFTER_HELP: &str = "\
A word is one argument, such as \"1 -2 3\". @FILE reads it from a file, and - from standard input.
Exit status: 0 answered, 1 failed, 2 bad usage or input, 3 stopped before the answer.";

#[derive(Subcommand)]
enum Command {
    Enumerate(enumerate::Arguments),
    Conjugate(conjugate::Arguments),
    Classify(corpus::Classify),
    Resume(resume::Arguments),
    Status(status::Status),
    Verify(status::Verify),
    Export(export::Arguments),
    NormalForm(normal_form::Arguments),
    Equal(equal::Arguments),
    Reduce(reduce::Arguments),
    /// Print the greatest common prefix of X and Y
    Gcd(lattice::Arguments),
    /// Print the least element that has both X and Y as prefixes
    Lcm(lattice::Arguments),
    Dynnikov(dynnikov::Arguments),
    Inspect(inspect::Arguments),
    Components(components::Arguments),
    Centralizer(centralizer::Arguments),
    Loops(homotopy::Loops),
    Motions(homotopy::Motions),
    Draw(draw::Arguments),
    Random(random::Arguments),
}

impl Command {
    fn run(self, style: &Style) -> Result<Report> {
        match self {
            Self::Enumerate(arguments) => arguments.run(style),
            Self::Conjugate(arguments) => arguments.run(style),
            Self::Classify(arguments) => arguments.run(style),
            Self::Resume(arguments) => arguments.run(style),
            Self::Status(arguments) => arguments.run(),
            Self::Verify(arguments) => arguments.run(style),
            Self::Export(arguments) => arguments.run(style),
            Self::NormalForm(arguments) => arguments.run(style),
            Self::Equal(arguments) => arguments.run(style),
            Self::Reduce(arguments) => arguments.run(style),
            Self::Gcd(arguments) => arguments.run(style, Element::gcd),
            Self::Lcm(arguments) => arguments.run(style, Element::lcm),
            Self::Dynnikov(arguments) => arguments.run(style),
            Self::Inspect(arguments) => arguments.run(style),
            Self::Components(arguments) => arguments.run(style),
            Self::Centralizer(arguments) => arguments.run(style),
            Self::Loops(arguments) => arguments.run(style),
            Self::Motions(arguments) => arguments.run(),
            Self::Draw(arguments) => arguments.run(style),
            Self::Random(arguments) => arguments.run(style),
        }
    }
}

fn main() -> ExitCode {
    let Cli { command, style } = Cli::parse();
    let result = cluster::prepare().and_then(|()| command.run(&style));
    match cluster::conclude(result, &style).and_then(|report| report.print(&style)) {
        Ok(status) => ExitCode::from(status),
        Err(error) => {
            if !cluster::launcher_reports() {
                output::complain(format_args!("error: {error}"));
            }
            ExitCode::from(match error {
                Error::Input(_) | Error::Limit(_) => output::BAD_INPUT,
                Error::Stopped(_) => output::STOPPED,
                _ => output::FAILED,
            })
        }
    }
}
