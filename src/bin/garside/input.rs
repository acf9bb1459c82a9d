//! Reading the words of a call, and finding the group that they lie in.

use std::cell::Cell;
use std::path::Path;

use garside::raag::Raag;
use garside::{Element, Error, Group, Notation, Reader, Result, Structure, Word, escaped};

use crate::chosen::Chosen;
use crate::cluster::shared_text;
use crate::files::note_input;
use crate::names::OneOf;
use crate::output::{Report, Style};

#[derive(clap::Args)]
#[command(next_help_heading = "Group")]
pub struct GroupArguments {
    /// The group, as braid:N, artin:TYPE (such as artin:D5 or artin:A2xB3), complex:B(e,e,n), coxeter:FILE, presented:FILE or raag:FILE [default: the fewest strands that the words need]
    #[arg(long, value_name = "GROUP")]
    group: Option<String>,
    /// Short for --group braid:N
    #[arg(short = 'n', value_name = "N", conflicts_with = "group")]
    strands: Option<usize>,
    /// The Garside structure
    #[arg(long, default_value_t, value_parser = OneOf(Structure::ALL))]
    pub structure: Structure,
}

thread_local! {
    static SUBJECT: Cell<Option<Report>> = const { Cell::new(None) };
}

/// The start of the report of a call that was stopped: its group, if it had come as far as that.
pub fn subject() -> Report {
    SUBJECT.take().unwrap_or_default()
}

impl GroupArguments {
    /// The braid group on so many strands, with the structure that was asked for.
    pub fn braid(&self, strands: usize) -> Result<Group> {
        Group::named(&format!("braid:{strands}"), self.structure)
    }

    /// As [`Self::words`], with `group` in place of the default.
    pub fn words_or<const N: usize>(
        &self,
        group: &Group,
        arguments: [&str; N],
        style: &Style,
    ) -> Result<(Group, [Word; N])> {
        let given = self
            .given(style)?
            .unwrap_or_else(|| Chosen::Garside(group.clone()));
        let (chosen, words) = self.words_in(Some(given), arguments, style)?;
        Ok((chosen.garside()?, words))
    }

    /// The group that `--group` or `-n` names, if either was given.
    pub fn given(&self, style: &Style) -> Result<Option<Chosen>> {
        let Some(name) = &self.group else {
            let group = self.strands.map(|strands| self.braid(strands));
            return Ok(group.transpose()?.map(Chosen::Garside));
        };
        // Whatever the kind of group, a file of that name may be its definition.
        name.split_once(':')
            .into_iter()
            .for_each(|(_, path)| note_input(path));
        let chosen = if let Some(path) = name.strip_prefix("raag:") {
            let group = shared_text(name, || garside::read_text_file(path))?.parse();
            Chosen::Raag {
                group: group.map_err(|error| Error::Input(format!("{path}: {error}")))?,
                name: name.clone(),
            }
        } else if let Some(path) = Group::file_in(name).filter(|path| !path.is_empty()) {
            let text = shared_text(name, || garside::read_text_file(path))?;
            match Raag::from_definition(name, &text)? {
                Some(group) => Chosen::Raag {
                    name: name.clone(),
                    group,
                },
                None => Chosen::Garside(Group::from_definition(name, &text, self.structure)?),
            }
        } else {
            Chosen::Garside(Group::named(name, self.structure)?)
        };

        if self.structure != Structure::Classical && matches!(chosen, Chosen::Raag { .. }) {
            let cause = format!("{name} is a right-angled Artin group, and has no dual structure");
            return Err(Error::Input(cause));
        }
        match (&chosen, style.notation) {
            (_, None | Some(Notation::Integers | Notation::List | Notation::Braces)) => {}
            (Chosen::Raag { .. }, Some(Notation::Sage)) => {}
            (Chosen::Garside(group), _) if group.strands().is_some() => {}
            (Chosen::Garside(group), Some(Notation::Chevie)) if !group.names().is_empty() => {}
            (Chosen::Garside(group), Some(notation)) if !group.names().is_empty() => {
                let cause = format!(
                    "the notation `{notation}` does not apply to {name}, whose generators have names"
                );
                return Err(Error::Input(cause));
            }
            (Chosen::Raag { .. }, Some(notation)) | (_, Some(notation @ Notation::Band)) => {
                let cause = format!("the notation `{notation}` does not apply to {name}");
                return Err(Error::Input(cause));
            }
            _ => {}
        }
        Ok(Some(chosen))
    }

    /// Reads the words of a call, and finds their group unless it was given.
    pub fn any_words<const N: usize>(
        &self,
        arguments: [&str; N],
        style: &Style,
    ) -> Result<(Chosen, [Word; N])> {
        self.words_in(self.given(style)?, arguments, style)
    }

    /// The elements of a call with `--twist`, and the images of the generators. Unless the group is
    /// given, it is the braid group with as many generators as there are images.
    pub fn twisted<const N: usize>(
        &self,
        arguments: [&str; N],
        twist: &str,
        style: &Style,
    ) -> Result<([Element; N], Vec<i32>)> {
        if twist.contains('(') {
            let cause = "the twist must list the images of the generators in order, such as \"3 2 4 1\", and not cycles";
            return Err(Error::Input(cause.into()));
        }
        let given = self.given(style)?;
        let images = reader(given.as_ref(), style).read(twist);
        let images = images.map_err(|error| Error::Input(format!("the twist, {error}")))?;
        let Some(images) = images.letters() else {
            return Err(Error::Input(
                "the twist must list generators, without Δ or δ".into(),
            ));
        };
        let group = given.map_or_else(|| self.braid(images.len() + 1), Chosen::garside)?;
        let (_, words) = self.words_in(Some(Chosen::Garside(group.clone())), arguments, style)?;
        Ok((evaluate(&group, &words)?, images.to_vec()))
    }

    fn words_in<const N: usize>(
        &self,
        given: Option<Chosen>,
        arguments: [&str; N],
        style: &Style,
    ) -> Result<(Chosen, [Word; N])> {
        SUBJECT.set(given.as_ref().map(Chosen::report));
        if arguments.iter().filter(|&&word| word == "-").count() > 1 {
            let cause = "only one word can come from standard input";
            return Err(Error::Input(cause.into()));
        }
        let texts: Vec<String> = arguments.into_iter().map(text).collect::<Result<_>>()?;
        let reader = reader(given.as_ref(), style);
        let reader = if N > 1 { reader.among(&texts) } else { reader };
        let mut words = [(); N].map(|()| Word::default());
        for (i, (argument, text)) in arguments.into_iter().zip(&texts).enumerate() {
            let place = match (argument.strip_prefix('@'), N) {
                (Some(path), _) => &escaped(path),
                (None, 1) => "the word",
                (None, _) => ["the first word", "the second word"][i],
            };
            mind_file(argument, &reader, style)?;
            if text.trim().is_empty() && !argument.trim().is_empty() {
                style.notice(format_args!(
                    "{place} is empty, and is read as the identity"
                ));
            }
            words[i] =
                (reader.read(text)).map_err(|error| Error::Input(format!("{place}, {error}")))?;
            for notice in words[i].notices() {
                style.notice(format_args!("{place}: {notice}"));
            }
        }
        if let Some(chosen) = given {
            return Ok((chosen, words));
        }
        let needed = |word: &Word| word.strands().unwrap_or(word.largest_index() + 1);
        let strands = words.iter().map(needed).max().unwrap_or(1);
        if words.iter().all(|word| word.strands().is_none())
            && words.iter().any(|word| word.letters().is_none())
        {
            style.notice(format_args!(
                "Δ and δ depend on the strand count, which is taken as {strands}; -n chooses it"
            ));
        }
        let chosen = Chosen::Garside(self.braid(strands)?);
        SUBJECT.set(Some(chosen.report()));
        Ok((chosen, words))
    }

    /// The same, for a command that needs a Garside structure.
    pub fn words<const N: usize>(
        &self,
        arguments: [&str; N],
        style: &Style,
    ) -> Result<(Group, [Word; N])> {
        let (chosen, words) = self.any_words(arguments, style)?;
        Ok((chosen.garside()?, words))
    }

    /// The elements that the words of a call stand for.
    pub fn elements<const N: usize>(
        &self,
        arguments: [&str; N],
        style: &Style,
    ) -> Result<[Element; N]> {
        let (group, words) = self.words(arguments, style)?;
        evaluate(&group, &words)
    }
}

fn evaluate<const N: usize>(group: &Group, words: &[Word; N]) -> Result<[Element; N]> {
    let mut elements = [(); N].map(|()| group.identity());
    for (element, word) in elements.iter_mut().zip(words) {
        *element = group.evaluate(word)?;
    }
    Ok(elements)
}

/// The reader for words of the given group, or of any braid group.
pub fn reader(given: Option<&Chosen>, style: &Style) -> Reader {
    let reader = match given {
        Some(Chosen::Garside(group)) => Reader::new().group(group),
        Some(Chosen::Raag { group, .. }) => Reader::new().names(group.names()),
        None => Reader::new().generators(Group::MAX_STRANDS - 1),
    };
    match style.notation {
        Some(notation) => reader.notation(notation),
        None => reader,
    }
}

/// The letters of a word of a right-angled Artin group, where the reader knows no Δ.
pub fn letters(word: &Word) -> &[i32] {
    word.letters().expect("a word in named generators is plain")
}

/// Refuses the name of a file in place of a word: `x.txt` would be read as four letters.
fn mind_file(argument: &str, reader: &Reader, style: &Style) -> Result<()> {
    const EXTENSIONS: [&str; 7] = [".txt", ".csv", ".tsv", ".json", ".jsonl", ".dat", ".gz"];
    if argument.starts_with('@') || !argument.contains(char::is_alphabetic) {
        return Ok(());
    }
    let (is_file, name) = (Path::new(argument).is_file(), escaped(argument));
    if is_file
        && (argument.contains(['.', '/']) || argument.len() > 3 || reader.read(argument).is_err())
    {
        return Err(Error::Input(format!(
            "{name} is a file: write @{name} for the word in it, or ({name}) if it is a word itself"
        )));
    }
    if is_file || EXTENSIONS.iter().any(|end| argument.ends_with(end)) {
        style.notice(format_args!(
            "{name} is read as a word; @{name} reads a file"
        ));
    }
    Ok(())
}

/// The text of a word: the argument itself, the file after `@`, or standard input for `-`.
pub fn text(argument: &str) -> Result<String> {
    if argument == "-" {
        note_input(argument);
        shared_text(argument, garside::read_standard_input)
    } else if let Some(path) = argument.strip_prefix('@') {
        note_input(path);
        shared_text(argument, || garside::read_text_file(path))
    } else if argument.starts_with("--") {
        Err(Error::Input(format!(
            "unknown option {argument}; see --help"
        )))
    } else {
        Ok(argument.to_owned())
    }
}
