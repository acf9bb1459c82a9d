//! What the readers of Coxeter matrices and of presentations share.

use crate::error::excerpt;
use crate::notation::Reader;

/// The lines that hold something, without comments and Markdown fences, each after its number.
pub(super) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let lines = text.lines().flat_map(|line| line.split('\r'));
    let contents = lines.map(|line| line.split('#').next().unwrap_or_default().trim());
    (1..)
        .zip(contents)
        .filter(|line| !line.1.is_empty() && !line.1.starts_with("```"))
}

/// Refuses a name that a word would not read as its own generator.
pub(super) fn check_names(names: &[String]) -> Result<(), String> {
    let reader = Reader::new().names(names).with_garside_elements();
    for (index, name) in names.iter().enumerate() {
        if names[index + 1..].contains(name) {
            return Err(format!("the generator `{}` is listed twice", excerpt(name)));
        }
        let is_read = reader
            .read(name)
            .is_ok_and(|word| word.letters() == Some(&[index as i32 + 1]));
        let is_plain = name
            .chars()
            .all(|c| c.is_alphanumeric() || matches!(c, '_' | '\''));
        if !is_read
            || !is_plain
            || name.starts_with(char::is_numeric)
            || ["Δ", "Delta", "delta"].contains(&name.as_str())
        {
            return Err(format!(
                "`{}` cannot name a generator: use names such as `a` or `t0`, or the numbers from 1 in order",
                excerpt(name)
            ));
        }
    }
    Ok(())
}
