//! The syntax shared by the files of groups, cube complexes and graphs.
//!
//! A statement is `key: item, item, …`, and an item is one or more names. A line end also ends an
//! item, a line without a key continues the statement before it, and `#` starts a comment.

use std::collections::HashMap;
use std::fmt::Display;

use crate::error::{Error, Result, at_line, excerpt};

/// Names that stand together between commas.
pub(super) struct Token<'a> {
    pub line: usize,
    pub names: Vec<&'a str>,
}

impl<'a> Token<'a> {
    /// An error that points at this item's line.
    pub fn error(&self, message: impl Display) -> Error {
        at_line(self.line, message)
    }

    /// The names, if there are as many as `shape` describes.
    pub fn exactly<const N: usize>(&self, shape: &str) -> Result<[&'a str; N]> {
        self.names.as_slice().try_into().map_err(|_| {
            let found = excerpt(&self.names.join(" "));
            self.error(format!(
                "expected {shape}, found `{found}`; put a comma between one and the next"
            ))
        })
    }
}

/// Everything that a file lists under one key.
#[derive(Default)]
pub(super) struct Statement<'a> {
    /// The line where the key first stands, if it does.
    pub line: Option<usize>,
    pub items: Vec<Token<'a>>,
}

/// Reads the statements with the given keys, and refuses any other.
pub(super) fn read<'a, const N: usize>(
    text: &'a str,
    keys: [&str; N],
) -> Result<[Statement<'a>; N]> {
    let expected = || keys.map(|key| format!("`{key}:`")).join(" or ");
    let mut statements = keys.map(|_| Statement::default());
    let mut current = None;
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    for (line, content) in (1..).zip(text.lines().flat_map(|line| line.split('\r'))) {
        let mut content = content.split('#').next().unwrap_or_default().trim();
        if let Some((key, rest)) = content.split_once(':') {
            let key = key.trim();
            let Some(index) = keys.iter().position(|k| k.eq_ignore_ascii_case(key)) else {
                let message = format!("expected {}, found `{}:`", expected(), excerpt(key));
                return Err(at_line(line, message));
            };
            statements[index].line.get_or_insert(line);
            (current, content) = (Some(index), rest);
        }
        if content.contains(':') {
            return Err(at_line(line, "each key needs a line of its own"));
        }
        for item in content.split([',', ';']) {
            let names: Vec<&str> = item.split_whitespace().collect();
            if names.is_empty() {
                continue;
            }
            let Some(index) = current else {
                let message = format!("expected {}, found `{}`", expected(), excerpt(content));
                return Err(at_line(line, message));
            };
            statements[index].items.push(Token { line, names });
        }
    }
    Ok(statements)
}

/// Distinct names, numbered from 0 in their order.
#[derive(Clone, Debug, Default)]
pub(super) struct NameTable {
    pub list: Vec<String>,
    numbers: HashMap<String, usize>,
}

impl NameTable {
    /// The names that a statement declares; `kind` says what they name.
    pub fn declared(statement: &Statement, kind: &str) -> Result<Self> {
        let mut names = Self::default();
        for item in &statement.items {
            for name in &item.names {
                if names.get(name).is_some() {
                    let name = excerpt(name);
                    return Err(item.error(format!("the {kind} `{name}` is listed twice")));
                }
                names.add(name);
            }
        }
        Ok(names)
    }

    /// The number of a name, which is added if it is new.
    pub fn add(&mut self, name: &str) -> usize {
        self.get(name).unwrap_or_else(|| {
            self.numbers.insert(name.to_owned(), self.list.len());
            self.list.push(name.to_owned());
            self.list.len() - 1
        })
    }

    pub fn get(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    /// The number of a name that an item uses.
    pub fn find(&self, name: &str, item: &Token, kind: &str) -> Result<usize> {
        let unknown = || item.error(format!("unknown {kind} `{}`", excerpt(name)));
        self.get(name).ok_or_else(unknown)
    }
}
