//! Stores, used from outside: checkpoints, damage, failed writes and kills.

use std::collections::BTreeMap;
use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use garside_storage::{Class, Error, Reader, Scratch, Store, Summary};
use rand::{Rng, RngCore, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tempfile::{TempDir, tempdir};

type Blocks = Vec<(u64, Vec<u8>)>;

fn block(seed: u64, length: usize) -> Vec<u8> {
    let mut bytes = vec![0; length];
    ChaCha8Rng::seed_from_u64(seed).fill_bytes(&mut bytes[..length.min(4096)]);
    bytes
}

fn blocks(reader: &Reader, class: Class) -> Result<Blocks, Error> {
    let mut found = Vec::new();
    reader.for_each(class, |tag, bytes| {
        found.push((tag, bytes.to_vec()));
        Ok::<_, Error>(())
    })?;
    Ok(found)
}

fn kept(directory: &Path) -> Result<Blocks, Error> {
    blocks(&Reader::open(directory, None)?, Class::Kept)
}

fn files(directory: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut found = BTreeMap::new();
    for entry in fs::read_dir(directory).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            found.extend(files(&path));
        } else {
            found.insert(path.clone(), fs::read(path).unwrap());
        }
    }
    found
}

/// A store with one value in sled's log and one in a blob.
fn sample() -> (TempDir, Blocks) {
    let directory = tempdir().unwrap();
    let mut store = Store::open(directory.path(), b"job").unwrap();
    let content = vec![(1, block(1, 100)), (2, block(2, 4000))];
    for (tag, bytes) in &content {
        store.append(Class::Kept, *tag, bytes).unwrap();
        store.commit(b"state").unwrap();
    }
    (directory, content)
}

#[test]
fn random_histories_agree_with_a_model() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let directory = tempdir().unwrap();
    let mut store = Store::open(directory.path(), b"job").unwrap();
    let mut history: Vec<[Blocks; 2]> = vec![Default::default()];
    let mut draft = history[0].clone();
    for step in 0..150 {
        match rng.random_range(0..12) {
            0..6 => {
                let class = [Class::Kept, Class::Transient][rng.random_range(0..2)];
                let bytes = block(
                    step,
                    [0, 10, 1000, 1100, 70_000, 1_200_000][rng.random_range(0..6)],
                );
                store.append(class, step, &bytes).unwrap();
                draft[class as usize].push((step, bytes));
            }
            6 => {
                store.discard_transient().unwrap();
                draft[1].clear();
            }
            7..10 => {
                assert_eq!(
                    store.commit(&[history.len() as u8]).unwrap(),
                    history.len() as u64
                );
                history.push(draft.clone());
            }
            10 => {
                let number = (history.len() as u64).saturating_sub(2);
                if store.summary().checkpoint(number).is_some() {
                    store.roll_back(number).unwrap();
                    history.truncate(number as usize + 1);
                    draft = history[number as usize].clone();
                }
            }
            _ => {
                drop(store);
                let summary = Summary::read(directory.path()).unwrap().unwrap();
                assert_eq!(summary.latest().number() + 1, history.len() as u64);
                for (number, expected) in history.iter().enumerate().skip(1) {
                    if summary.checkpoint(number as u64).is_some() {
                        let reader = Reader::open(directory.path(), Some(number as u64)).unwrap();
                        assert_eq!(reader.checkpoint().state(), [number as u8]);
                        assert!(blocks(&reader, Class::Kept).unwrap() == expected[0]);
                        assert!(blocks(&reader, Class::Transient).unwrap() == expected[1]);
                    }
                }
                store = Store::open(directory.path(), b"job").unwrap();
                draft = history.last().unwrap().clone();
            }
        }
    }
    assert!(history.len() > 10);
}

#[test]
fn segments_are_bounded_tagged_and_readable_at_once() {
    let directory = tempdir().unwrap();
    let mut store = Store::open(directory.path(), b"job").unwrap();
    for tag in 0..400 {
        store
            .append(Class::Kept, tag, &block(tag, 100_000))
            .unwrap();
    }
    store.commit(b"").unwrap();
    let reader = &store.reader();
    assert!(
        reader.checkpoint().bytes() < 41_000_000,
        "sled rewrote values"
    );
    let segments = reader.segments(Class::Kept);
    assert_eq!(segments.len(), 3);
    std::thread::scope(|scope| {
        for segment in segments.iter().chain(segments) {
            assert!(segment.bytes() <= 16 << 20);
            scope.spawn(move || {
                let mut tags = segment.tags();
                let check = |tag, bytes: &[u8]| {
                    assert!(Some(tag) == tags.next() && bytes == block(tag, 100_000));
                    Ok::<_, Error>(())
                };
                reader.read(segment, check).unwrap();
                assert!(tags.is_empty());
            });
        }
    });
}

#[test]
fn discarded_blocks_leave_the_disk_with_the_last_checkpoint_that_has_them() {
    let directory = tempdir().unwrap();
    let mut store = Store::open(directory.path(), b"job").unwrap();
    store
        .append(Class::Transient, 0, &block(0, 100_000))
        .unwrap();
    store.commit(b"").unwrap();
    store.discard_transient().unwrap();
    let size = || {
        files(directory.path())
            .values()
            .map(Vec::len)
            .sum::<usize>()
    };
    store.commit(b"").unwrap();
    assert!(size() > 100_000);
    store.commit(b"").unwrap();
    assert!(size() < 1000);
    assert!(matches!(store.roll_back(1), Err(Error::NoCheckpoint(_, 1))));
}

#[test]
fn every_kind_of_damage_to_every_file_is_named_and_left_alone() {
    let (directory, content) = sample();
    let path = directory.path();
    let intact = files(path);
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for (file, bytes) in intact.iter().filter(|(_, bytes)| !bytes.is_empty()) {
        let refusal = || {
            let before = files(path);
            let error = kept(path).unwrap_err();
            let reopened =
                Store::open(path, b"job").and_then(|store| blocks(&store.reader(), Class::Kept));
            assert_eq!(reopened.unwrap_err().to_string(), error.to_string());
            assert!(files(path) == before);
            error
        };
        let random: Vec<usize> = (0..10).map(|_| rng.random_range(0..bytes.len())).collect();
        for at in (0..36).step_by(4).chain(random).chain([bytes.len() - 1]) {
            let mut flipped = bytes.clone();
            flipped[at] ^= 1 << rng.random_range(0..8);
            fs::write(file, flipped).unwrap();
            assert!(matches!(refusal(), Error::Damaged(..)), "{file:?} at {at}");
        }
        for length in [0, 5, bytes.len() - 1] {
            fs::write(file, &bytes[..length]).unwrap();
            assert!(matches!(refusal(), Error::Truncated { path, .. } if path == *file));
        }
        fs::write(file, [bytes, &b"x"[..]].concat()).unwrap();
        assert!(matches!(refusal(), Error::Damaged(..)));
        fs::remove_file(file).unwrap();
        assert!(matches!(refusal(), Error::Missing(path) if path == *file));
        fs::write(file, bytes).unwrap();
    }
    assert_eq!(kept(path).unwrap(), content);
    assert!(files(path) == intact);
}

/// Several faults at once, among them whole files in each other's places, which sled's own
/// checksums accept.
#[test]
fn random_damage_gives_an_error_or_the_right_blocks() {
    let directory = tempdir().unwrap();
    let path = directory.path();
    let mut store = Store::open(path, b"job").unwrap();
    let lengths = [100, 100, 4000, 4000];
    let content: Blocks = (0..).zip(lengths).map(|(i, n)| (i, block(i, n))).collect();
    for (tag, bytes) in &content {
        store.append(Class::Kept, *tag, bytes).unwrap();
        store.commit(b"state").unwrap();
    }
    drop(store);
    let intact: Vec<_> = (files(path).into_iter())
        .filter(|(_, bytes)| !bytes.is_empty())
        .collect();
    let (mut rng, mut refused) = (ChaCha8Rng::seed_from_u64(3), 0);
    for round in 0..300 {
        let mut touched = Vec::new();
        for _ in 0..rng.random_range(1..4) {
            let victim = &intact[rng.random_range(0..intact.len())];
            let mut bytes = victim.1.clone();
            let start = rng.random_range(0..bytes.len());
            let end = rng.random_range(start..bytes.len()) + 1;
            match rng.random_range(0..6) {
                0 => rng.fill_bytes(&mut bytes[start..end]),
                1 => bytes[start..end].fill(0),
                2 => bytes[start..end].fill(0xff),
                3 => bytes.copy_within(start..end, 0),
                4 => drop(bytes.drain(start..end)),
                _ => {
                    let alike = intact.iter().filter(|(_, b)| b.len() == bytes.len());
                    let alike: Vec<_> = alike.collect();
                    bytes.clone_from(&alike[rng.random_range(0..alike.len())].1);
                }
            }
            fs::write(&victim.0, bytes).unwrap();
            touched.push(victim);
        }
        let before = files(path);
        match kept(path) {
            Ok(found) => assert!(found == content, "round {round}"),
            Err(Error::Damaged(..) | Error::Truncated { .. } | Error::Foreign(_)) => refused += 1,
            Err(other) => panic!("round {round}: {other}"),
        }
        assert!(files(path) == before, "round {round}");
        for (file, bytes) in touched {
            fs::write(file, bytes).unwrap();
        }
    }
    assert!(refused > 250, "{refused}");
    assert_eq!(kept(path).unwrap(), content);
}

#[test]
fn other_directories_are_refused_and_left_alone() {
    for name in ["thesis.tex", "manifest"] {
        let directory = tempdir().unwrap();
        let file = directory.path().join(name);
        fs::write(&file, "Somebody's own file, longer than a header of ours.").unwrap();
        assert!(matches!(
            Store::open(directory.path(), b"job"),
            Err(Error::Foreign(_))
        ));
        assert!(matches!(Store::open(&file, b"job"), Err(Error::Foreign(_))));
        assert_eq!(files(directory.path()).len(), 1);
    }

    let (directory, _) = sample();
    let before = files(directory.path());
    assert!(matches!(
        Store::open(directory.path(), b"other"),
        Err(Error::Different(_))
    ));
    assert!(files(directory.path()) == before);

    let manifest = directory.path().join("manifest");
    let mut bytes = before[&manifest].clone();
    bytes[8] = 2;
    let checksum = xxhash_rust::xxh3::xxh3_64(&bytes[..28]);
    bytes[28..36].copy_from_slice(&checksum.to_le_bytes());
    fs::write(manifest, bytes).unwrap();
    assert!(matches!(
        Store::open(directory.path(), b"job"),
        Err(Error::NewerFormat(_, 2))
    ));
}

#[test]
fn a_writer_excludes_all_but_summaries_and_readers_exclude_writers() {
    let (directory, content) = sample();
    let path = directory.path();
    let store = Store::open(path, b"job").unwrap();
    assert!(matches!(Store::open(path, b"job"), Err(Error::InUse(_))));
    assert!(matches!(Reader::open(path, None), Err(Error::InUse(_))));
    assert_eq!(
        Summary::read(path).unwrap().unwrap().latest().state(),
        b"state"
    );
    drop(store);
    let _reader = Reader::open(path, None).unwrap();
    assert_eq!(kept(path).unwrap(), content);
    assert!(matches!(Store::open(path, b"job"), Err(Error::InUse(_))));
}

#[test]
fn a_manifest_that_cannot_be_written_leaves_the_last_checkpoint() {
    let (directory, content) = sample();
    let mut store = Store::open(directory.path(), b"job").unwrap();
    let obstacle = directory.path().join("manifest.new");
    fs::create_dir(&obstacle).unwrap();
    store.append(Class::Kept, 3, b"lost").unwrap();
    assert!(matches!(store.commit(b"lost"), Err(Error::Io { .. })));
    fs::remove_dir(obstacle).unwrap();
    assert!(store.commit(b"would lack a block").is_err());
    drop(store);
    assert_eq!(kept(directory.path()).unwrap(), content);
}

#[test]
fn a_spill_file_has_no_name() {
    let directory = tempdir().unwrap();
    let scratch = Scratch::new(directory.path()).unwrap();
    assert_eq!(
        [
            scratch.append(b"abc").unwrap(),
            scratch.append(b"de").unwrap()
        ],
        [0, 3]
    );
    let mut buffer = [0; 3];
    scratch.read_at(2, &mut buffer).unwrap();
    assert_eq!(&buffer, b"cde");
    assert!(scratch.read_at(3, &mut buffer).is_err());
    assert!(cfg!(windows) || files(directory.path()).is_empty());
}

/// Starts this test binary as a process that commits for ever, after the shell command `setup`.
#[cfg(unix)]
fn writer(directory: &Path, setup: &str) -> Command {
    let mut command = Command::new("sh");
    command.arg("-c").arg(format!(
        "{setup}; exec \"$0\" --exact --ignored --nocapture endless_writer"
    ));
    command
        .arg(std::env::current_exe().unwrap())
        .env("STORE", directory)
        .stdout(Stdio::piped());
    command
}

fn numbered_block(number: u64) -> Vec<u8> {
    block(number, 300 << (number % 12))
}

#[test]
#[ignore = "the child process of other tests"]
fn endless_writer() {
    let Some(directory) = std::env::var_os("STORE") else {
        return;
    };
    let write = || -> Result<(), Error> {
        let mut store = Store::open(Path::new(&directory), b"job")?;
        loop {
            let number = store.summary().latest().number();
            println!("\nat {number}");
            store.discard_transient()?;
            store.append(Class::Transient, number, b"pending")?;
            store.append(Class::Kept, number, &numbered_block(number))?;
            store.commit(b"")?;
        }
    };
    println!("{}", write().unwrap_err());
}

/// Checks what [`endless_writer`] left, and returns the number of its checkpoint.
#[cfg(unix)]
fn checked_progress(directory: &Path) -> u64 {
    let reader = Reader::open(directory, None).unwrap();
    let number = reader.checkpoint().number();
    let expected: Blocks = (0..number).map(|tag| (tag, numbered_block(tag))).collect();
    assert!(blocks(&reader, Class::Kept).unwrap() == expected);
    let pending = number.checked_sub(1).map(|tag| (tag, b"pending".to_vec()));
    assert_eq!(
        blocks(&reader, Class::Transient).unwrap(),
        Vec::from_iter(pending)
    );
    number
}

#[cfg(unix)]
#[test]
fn kills_lose_no_commit() {
    let directory = tempdir().unwrap();
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    for _ in 0..12 {
        let mut child = writer(directory.path(), ":").spawn().unwrap();
        let lines = BufReader::new(child.stdout.take().unwrap())
            .lines()
            .map(Result::unwrap);
        let mut numbers = lines.filter_map(|line| line.strip_prefix("at ")?.parse::<u64>().ok());
        let first = numbers.nth(1).unwrap();
        std::thread::sleep(Duration::from_micros(rng.random_range(0..20_000)));
        child.kill().unwrap();
        child.wait().unwrap();
        assert!(checked_progress(directory.path()) >= numbers.last().unwrap_or(first));
    }
}

#[cfg(unix)]
#[test]
fn failed_writes_are_errors_that_lose_no_commit() {
    let directory = tempdir().unwrap();
    let mut progress = Vec::new();
    // Limits on the size of a file, which strike sled's log first and then its blobs.
    for limit in [1, 2, 8, 20, 100, 400] {
        let output = writer(
            directory.path(),
            &format!("trap '' XFSZ; ulimit -f {limit}"),
        )
        .output()
        .unwrap();
        assert!(
            String::from_utf8_lossy(&output.stdout).contains("File too large"),
            "{output:?}"
        );
        assert!(
            output.status.success() && output.stderr.is_empty(),
            "{output:?}"
        );
        progress.push(checked_progress(directory.path()));
    }
    assert!(progress.is_sorted() && progress[5] >= 10, "{progress:?}");
}
