//! Gives launched processes the texts that their launcher read, since a pipe can be read only once.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, OnceLock};

use garside::{Error, Result};
use garside_cluster::Invitation;

/// By the argument that named them.
type Texts = BTreeMap<String, String>;

static READ_HERE: Mutex<Texts> = Mutex::new(Texts::new());
static FROM_LAUNCHER: OnceLock<Texts> = OnceLock::new();
static INVITATION: Mutex<Option<Invitation>> = Mutex::new(None);

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().expect("no holder panics")
}

/// Hears from the launcher, if there is one. This comes before any input is read.
pub fn prepare() -> Result<()> {
    if let Some(invitation) = Invitation::receive().map_err(super::failure)? {
        let texts = serde_json::from_slice(invitation.input())
            .map_err(|cause| Error::Search(format!("cannot understand process 0: {cause}")))?;
        FROM_LAUNCHER.get_or_init(|| texts);
        *lock(&INVITATION) = Some(invitation);
    }
    Ok(())
}

pub fn is_launched() -> bool {
    FROM_LAUNCHER.get().is_some()
}

pub fn take_invitation() -> Option<Invitation> {
    lock(&INVITATION).take()
}

/// The text that `argument` names: what the launcher got from `read`, or else what this process gets.
pub fn shared_text(argument: &str, read: impl FnOnce() -> Result<String>) -> Result<String> {
    if let Some(text) = FROM_LAUNCHER.get().and_then(|texts| texts.get(argument)) {
        return Ok(text.clone());
    }
    let text = read()?;
    lock(&READ_HERE).insert(argument.into(), text.clone());
    Ok(text)
}

/// All texts read so far, for [`prepare`].
pub fn recording() -> Vec<u8> {
    serde_json::to_vec(&*lock(&READ_HERE)).expect("a map of strings is valid JSON")
}
