//! The group and the words of a call.

use clap::ValueEnum;
use garside::{Element, Error, Group, Reader, Result, Word};

use crate::output::{Report, Style};

#[derive(clap::Args)]
#[command(next_help_heading = "Group")]
pub struct GroupArguments {
    /// The group, as braid:N [default: the fewest strands that the words need]
    #[arg(long, value_name = "GROUP")]
    group: Option<String>,
    /// Short for --group braid:N
    #[arg(short = 'n', value_name = "N", conflicts_with = "group")]
    strands: Option<usize>,
    /// The Garside structure
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    structure: Structure,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Structure {
    #[default]
    Classical,
}

impl GroupArguments {
    /// Reads the words of a call, and finds their group unless it was given.
    pub fn words<const N: usize>(
        &self,
        arguments: [&str; N],
        style: &Style,
    ) -> Result<(Group, [Word; N])> {
        if arguments
            .iter()
            .filter(|&&argument| argument == "-")
            .count()
            > 1
        {
            return Err(Error::Input(
                "only one word can come from standard input".into(),
            ));
        }
        let given = match (&self.group, self.strands) {
            (Some(name), _) => Some(name.parse()?),
            (None, strands) => strands.map(Group::braid).transpose()?,
        };
        let generators = given
            .as_ref()
            .map_or(Group::MAX_STRANDS - 1, Group::generators);
        let reader = Reader::new().generators(generators);
        let mut words = [(); N].map(|()| Word::default());
        for (i, argument) in arguments.into_iter().enumerate() {
            let place = match (argument.strip_prefix('@'), N) {
                (Some(path), _) => path,
                (None, 1) => "the word",
                (None, _) => ["the first word", "the second word"][i],
            };
            words[i] = (reader.read(&text(argument)?))
                .map_err(|error| Error::Input(format!("{place}, {error}")))?;
            words[i]
                .notices()
                .iter()
                .for_each(|notice| style.notice(notice));
        }
        let needed = |word: &Word| word.strands().unwrap_or(word.largest_index() + 1);
        let group = match given {
            Some(group) => group,
            None => Group::braid(words.iter().map(needed).max().unwrap_or(1))?,
        };
        Ok((group, words))
    }

    /// The elements that the words of a call stand for.
    pub fn elements<const N: usize>(
        &self,
        arguments: [&str; N],
        style: &Style,
    ) -> Result<[Element; N]> {
        let (group, words) = self.words(arguments, style)?;
        let mut elements = [(); N].map(|()| group.identity());
        for (element, word) in elements.iter_mut().zip(&words) {
            *element = group.evaluate(word)?;
        }
        Ok(elements)
    }
}

/// A report that starts by saying which group was used.
pub fn report_on(group: &Group) -> Report {
    Report::default()
        .field("group", group.to_string())
        .key("structure", "classical")
}

/// The text of a word: the argument itself, the file after `@`, or standard input for `-`.
fn text(argument: &str) -> Result<String> {
    if argument == "-" {
        garside::read_text(std::io::stdin())
    } else if let Some(path) = argument.strip_prefix('@') {
        garside::read_text_file(path)
    } else if argument.starts_with("--") {
        Err(Error::Input(format!(
            "unknown option {argument}; see --help"
        )))
    } else {
        Ok(argument.to_owned())
    }
}
