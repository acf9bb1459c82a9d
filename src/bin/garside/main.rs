//! The `garside` command: arguments and printing.

mod centralizer;
mod chosen;
mod cluster;
mod completions;
mod components;
mod conjugate;
mod corpus;
mod decompose;
mod draw;
mod dynnikov;
mod each;
mod enumerate;
mod equal;
mod export;
mod files;
mod flags;
mod homotopy;
mod input;
mod inspect;
mod job;
mod lattice;
mod names;
mod normal_form;
mod output;
mod parabolic;
mod progress;
mod random;
mod reduce;
mod resources;
mod resume;
mod root;
mod signals;
mod spelling;
mod status;
mod summit;
mod task;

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

// Only the chosen command's arguments are built, which shortens every start. So the descriptions
// that `garside --help` lists must stand here, and not on the structs.
#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    /// Visit every element of a summit set of a word
    Enumerate(enumerate::Arguments),
    /// Decide whether X and Y are conjugate, and find c with c⁻¹Xc = Y
    Conjugate(conjugate::Arguments),
    /// Sort the words of a file into conjugacy classes
    Classify(corpus::Classify),
    /// Continue a job from its last checkpoint, and print what its command would have
    Resume(resume::Arguments),
    /// Show how far a job had come at its last checkpoint; it may be running
    Status(status::Status),
    /// Check a job: derive every stored element again, and check that no arrow is missing
    Verify(status::Verify),
    /// Write the elements that a job of enumerate has stored to a file
    Export(export::Arguments),
    /// Print a normal form of a word
    NormalForm(normal_form::Arguments),
    /// Decide whether X and Y are the same element
    Equal(equal::Arguments),
    /// Print a short word for the same element
    Reduce(reduce::Arguments),
    /// Print the greatest common prefix or suffix of X and Y
    Gcd(lattice::Arguments),
    /// Print the least element that has both X and Y as prefixes, or as suffixes
    Lcm(lattice::Arguments),
    /// Print the Dynnikov coordinates a₁, b₁, …, aₙ, bₙ of a braid
    Dynnikov(dynnikov::Arguments),
    /// Print the summit values, Nielsen-Thurston type and other invariants of a class
    Inspect(inspect::Arguments),
    /// Cut a braid along its reduction curves, and print the pieces and their dilatations
    Decompose(decompose::Arguments),
    /// Print one element of a word's summit sets, without a search
    Summit(summit::Arguments),
    /// Count the cycling orbits and the black and grey components of the ultra summit set
    Components(components::Arguments),
    /// Print generators of the centralizer of a word
    Centralizer(centralizer::Arguments),
    /// Find a K-th root of a word, or that it has none
    Root(root::Arguments),
    /// Print the least parabolic subgroup that holds a word
    Parabolic(parabolic::Arguments),
    /// Decide whether two loops in a special cube complex are freely homotopic
    Loops(homotopy::Loops),
    /// Decide whether two periodic motions of robots on a graph are freely homotopic
    Motions(homotopy::Motions),
    /// Draw the braid diagram of a word as an SVG picture
    Draw(draw::Arguments),
    /// Print random words or conjugate pairs, one a line
    Random(random::Arguments),
    /// Print a script that makes a shell complete commands and flags
    Completions(completions::Arguments),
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
            Self::Gcd(arguments) => arguments.run(style, [Element::gcd, Element::suffix_gcd]),
            Self::Lcm(arguments) => arguments.run(style, [Element::lcm, Element::suffix_lcm]),
            Self::Dynnikov(arguments) => arguments.run(style),
            Self::Inspect(arguments) => arguments.run(style),
            Self::Decompose(arguments) => arguments.run(style),
            Self::Summit(arguments) => arguments.run(style),
            Self::Components(arguments) => arguments.run(style),
            Self::Centralizer(arguments) => arguments.run(style),
            Self::Root(arguments) => arguments.run(style),
            Self::Parabolic(arguments) => arguments.run(style),
            Self::Loops(arguments) => arguments.run(style),
            Self::Motions(arguments) => arguments.run(),
            Self::Draw(arguments) => arguments.run(style),
            Self::Random(arguments) => arguments.run(style),
            Self::Completions(arguments) => arguments.run(style),
        }
    }
}

fn main() -> ExitCode {
    let Cli { command, style } = flags::parse();
    let is_pair = matches!(command, Command::Conjugate(_));
    let run = || cluster::prepare().and_then(|()| command.run(&style));
    let result = resources::of_command().within(run).or_else(|error| {
        let subject = input::subject();
        let subject = if is_pair {
            conjugate::undecided(subject)
        } else {
            subject
        };
        output::or_stopped(Err(error), subject)
    });
    match cluster::conclude(result, &style).and_then(|report| report.print(&style)) {
        Ok(status) => ExitCode::from(status),
        Err(error) => {
            if !cluster::launcher_reports() {
                output::complain(format_args!("error: {error}"));
            }
            ExitCode::from(match error {
                _ if error.is_refusal() => output::BAD_INPUT,
                Error::Stopped(_) => output::STOPPED,
                _ => output::FAILED,
            })
        }
    }
}
