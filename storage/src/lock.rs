//! One writer or many readers for a directory.

use std::fs::{File, TryLockError};
use std::io::ErrorKind;
use std::path::Path;
use std::time::{Duration, Instant};

use crate::error::{Context, Error, Result};
use crate::files;

pub(crate) const LOCK: &str = "lock";

/// How long to wait for a holder that has just been killed to let go.
const PATIENCE: Duration = Duration::from_secs(1);

/// A lock on a directory. The operating system releases it when the process ends, however it ends.
#[derive(Debug)]
pub struct Lock {
    _file: Option<File>,
}

impl Lock {
    /// Locks `directory` for writing, creating it if need be.
    pub fn exclusive(directory: &Path) -> Result<Self> {
        files::create_directory(directory)?;
        let path = directory.join(LOCK);
        let file = File::options()
            .create(true)
            .truncate(false)
            .write(true)
            .open(&path);
        Self::acquire(directory, file.or_cannot("write", &path)?, File::try_lock)
    }

    /// Locks `directory` against writers, without writing to it.
    pub fn shared(directory: &Path) -> Result<Self> {
        let path = directory.join(LOCK);
        match File::open(&path) {
            // Archives drop empty files, and a writer would have made this one.
            Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(Self { _file: None }),
            file => Self::acquire(
                directory,
                file.or_cannot("read", &path)?,
                File::try_lock_shared,
            ),
        }
    }

    fn acquire(
        directory: &Path,
        file: File,
        attempt: fn(&File) -> std::result::Result<(), TryLockError>,
    ) -> Result<Self> {
        let start = Instant::now();
        loop {
            match attempt(&file) {
                Ok(()) => return Ok(Self { _file: Some(file) }),
                Err(TryLockError::Error(cause)) => return Err(cause).or_cannot("lock", directory),
                Err(TryLockError::WouldBlock) if start.elapsed() > PATIENCE => {
                    return Err(Error::InUse(directory.into()));
                }
                Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_millis(10)),
            }
        }
    }
}
