//! Reading the vertices of a checkpoint, and the form in which they are stored.
//!
//! A block is a sequence of entries without their hashes: `[link, key...]`, in little-endian
//! words. Its tag is its level. The kept blocks of a part are in the order of the search.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use garside_storage::{Class, Reader, Segment};
use serde::Serialize;
use xxhash_rust::xxh3::xxh3_64;

use super::State;
use crate::directory::{JobDir, OpenParts};
use crate::engine::Position;
use crate::entry::{self, HASH, KEY, LINK};
use crate::exchange::Peers;
use crate::settings::KeyCheck;
use crate::visited::{Chunk, Merge, Sequence, SpillFile};
use crate::workers::Workers;
use crate::{Error, Goal, Settings};

/// A merge holds one segment of every part. With more parts than this, it spills them.
const RESIDENT_PARTS: usize = 2;
/// More threads than this do not read a disk any faster.
const MAX_READERS: usize = 16;

const OUT_OF_ORDER: &str = "its vertices are out of order";

/// The error for a part whose checkpoint has the common number, but another position. It comes from
/// a copy of the job that went on by itself.
pub(super) fn disagreement(path: &Path, rank: usize) -> Error {
    let cause = format!("part {rank} and part 0 come from different runs of the job");
    damaged(path, cause)
}

pub(super) fn damaged(path: &Path, cause: impl Into<String>) -> Error {
    garside_storage::Error::Damaged(path.into(), cause.into()).into()
}

/// A hash by which processes or runs compare their positions.
pub(super) fn digest(value: &impl Serialize) -> u64 {
    xxh3_64(&bincode::serialize(value).expect("a position is plain data"))
}

/// Where a reader's spill files can go: beside the record, unless its directory is read-only.
pub(super) fn spill_directory(path: &Path) -> Option<&Path> {
    tempfile::tempfile_in(path).is_ok().then_some(path)
}

/// One checkpoint of some parts of a job, as one process sees it.
pub(crate) struct Record {
    pub(crate) path: PathBuf,
    pub(crate) position: Position,
    pub(super) elapsed: Duration,
    chosen_spill_directory: Option<PathBuf>,
    parts: Vec<Part>,
}

struct Part {
    reader: Reader,
    width: usize,
    /// The number of vertices that it must hold.
    stored: u64,
    /// The level of the checkpoint, which no vertex is beyond.
    level: u64,
    /// The rank and the number of processes, if only this process's share is wanted.
    share: Option<(usize, usize)>,
    key_check: Option<KeyCheck>,
}

impl Record {
    /// This process's share of a job that is not running. `None` if its search has no checkpoint.
    pub(crate) fn open(
        path: &Path,
        goal: &Goal,
        peers: Peers,
        settings: &Settings,
    ) -> Result<Option<Self>, Error> {
        Self::new(path, JobDir::readers(path, peers)?, goal, peers, settings)
    }

    /// This process's share of the parts that it has opened. All processes call this together, since
    /// none can see by itself whether all parts fit each other.
    pub(super) fn new(
        path: &Path,
        opened: OpenParts,
        goal: &Goal,
        peers: Peers,
        settings: &Settings,
    ) -> Result<Option<Self>, Error> {
        let (mut parts, mut stored, mut first) = (Vec::new(), 0_u64, None);
        let share =
            (peers.count > 1 && peers.count != opened.count).then_some((peers.rank, peers.count));
        let first_rank = opened.ranks.start as u64;
        for (rank, is_counted, reader) in opened.into_parts(peers) {
            let state = match reader.checkpoint().state() {
                [] => State::default(),
                bytes => State::decode(bytes, reader.directory())?,
            };
            if state.goal.as_ref().is_some_and(|stored| stored != goal) {
                return Err(Error::OtherSearch(path.into()));
            }
            let position = state.goal.is_some().then(|| state.position.clone());
            if first
                .get_or_insert((position.clone(), state.milliseconds))
                .0
                != position
            {
                return Err(disagreement(path, rank));
            }
            stored = stored.saturating_add(if is_counted { state.stored } else { 0 });
            parts.push(Part {
                reader,
                width: KEY + goal.roots()[0].len(),
                stored: state.stored,
                level: state.position.level,
                share,
                key_check: settings.key_check.clone(),
            });
        }
        let (position, milliseconds) = first.unwrap_or_default();
        let all = peers.all_to_all(Vec::new(), &[stored, digest(&position), first_rank])?;
        let [stored, ..] = all.reduce::<3>(u64::saturating_add)?;
        if let Some(other) = all
            .reports
            .iter()
            .find(|report| report[1] != all.reports[0][1])
        {
            return Err(disagreement(path, other[2] as usize));
        }
        let Some(position) = position else {
            return Ok(None);
        };
        let counted = position.vertices + position.frontier();
        if counted != stored {
            let cause = format!("its checkpoint counts {counted} vertices, and its parts {stored}");
            return Err(damaged(path, cause));
        }
        Ok(Some(Record {
            path: path.into(),
            chosen_spill_directory: settings.spill_directory.clone(),
            position,
            elapsed: Duration::from_millis(milliseconds),
            parts,
        }))
    }

    pub(crate) fn spill_directory(&self) -> Option<&Path> {
        (self.chosen_spill_directory.as_deref()).or_else(|| spill_directory(&self.path))
    }

    /// Streams all vertices, in the order of the search, holding one segment of each part at a time.
    pub(crate) fn vertices(&self, width: usize) -> Result<Merge<'_>, Error> {
        static ALONE: Workers = Workers::ALONE;
        self.vertices_with(width, 1, &ALONE)
    }

    /// The same, from a level on.
    pub(super) fn vertices_from(&self, level: u64, width: usize) -> Result<Merge<'_>, Error> {
        let mut vertices = self.vertices(width)?;
        while vertices.level().is_some_and(|next| next < level) {
            vertices.next_chunk()?;
        }
        Ok(vertices)
    }

    /// Streams all vertices, while `workers` read about `ahead` segments at a time.
    pub(crate) fn vertices_with<'a>(
        &'a self,
        width: usize,
        ahead: usize,
        workers: &'a Workers,
    ) -> Result<Merge<'a>, Error> {
        let spill = (self.parts.len() > RESIDENT_PARTS).then(|| self.spill_directory());
        let ahead = (ahead / self.parts.len().max(1)).max(1);
        Merge::new(
            self.parts
                .iter()
                .map(|part| part.vertices(spill, ahead, workers)),
            width,
        )
    }

    /// Visits the candidates for the next level, in no particular order and with repetitions.
    pub(crate) fn candidates(
        &self,
        mut visit: impl FnMut(&[u64]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut entries = Vec::new();
        self.parts.iter().try_for_each(|part| {
            part.reader.for_each(Class::Transient, |_, block| {
                part.decode(block, true, &mut entries)?;
                visit(&entries)
            })
        })
    }
}

impl Part {
    /// Overwrites `entries` with the wanted ones of a block, and returns how many it has in all.
    /// `is_open` says that the search may yet expand them.
    fn decode(&self, block: &[u8], is_open: bool, entries: &mut Vec<u64>) -> Result<u64, Error> {
        let bytes = 8 * (self.width - LINK);
        if !block.len().is_multiple_of(bytes) {
            return Err(damaged(
                self.reader.directory(),
                "a block ends inside a vertex",
            ));
        }
        entries.resize(block.len() / bytes * self.width, 0);
        let mut end = 0;
        with_width!(self.width, |width| {
            for stored in block.chunks_exact(8 * (width - LINK)) {
                let entry = &mut entries[end..][..width];
                entry::read_unhashed(stored, entry);
                if self
                    .share
                    .is_none_or(|(rank, count)| entry::owner(entry[HASH], count) == rank)
                {
                    end += width;
                }
            }
        });
        entries.truncate(end);
        if (self.key_check.as_ref()).is_some_and(|check| !check(entries, self.width, is_open)) {
            return Err(damaged(
                self.reader.directory(),
                "a stored key is no element of the set",
            ));
        }
        Ok((block.len() / bytes) as u64)
    }

    /// Streams the vertices, reading `ahead` segments at once. They are checked to be in order, and
    /// all there.
    fn vertices<'a>(
        &'a self,
        spill: Option<Option<&'a Path>>,
        ahead: usize,
        workers: &'a Workers,
    ) -> Sequence<'a> {
        let mut groups = self.reader.segments(Class::Kept).chunks(ahead);
        let (mut count, mut last) = (0, (0, 0));
        let mut chunks = Decoded::default().chunks.into_iter();
        let fault = |cause: String| Some(Err(damaged(self.reader.directory(), cause)));
        Box::new(std::iter::from_fn(move || {
            loop {
                if let Some((first, chunk)) = chunks.next() {
                    if (chunk.level, first)
                        < std::mem::replace(&mut last, (chunk.level, chunk.last))
                    {
                        return fault(OUT_OF_ORDER.into());
                    }
                    return Some(Ok(chunk));
                }
                let Some(group) = groups.next() else {
                    if count == self.stored {
                        return None;
                    }
                    return fault(format!("it holds {count} of its {} vertices", self.stored));
                };
                match self.read_all(group, spill, workers) {
                    Ok(read) => (count, chunks) = (count + read.count, read.chunks.into_iter()),
                    Err(error) => return Some(Err(error)),
                }
            }
        }))
    }

    /// Reads consecutive segments.
    fn read_all(
        &self,
        segments: &[Segment],
        spill: Option<Option<&Path>>,
        workers: &Workers,
    ) -> Result<Decoded, Error> {
        let file = spill.map(|directory| Arc::new(SpillFile::new(directory.map(Into::into))));
        let mut decoded: Vec<_> = segments.iter().map(|s| (s, Decoded::default())).collect();
        let readers = &mut vec![(); workers.count().min(segments.len()).min(MAX_READERS)];
        workers.for_each(readers, decoded.iter_mut(), |(), (segment, into)| {
            self.read(segment, into, file.as_ref())
        })?;
        let mut all = Decoded::default();
        for (_, into) in decoded {
            all.count += into.count;
            all.chunks.extend(into.chunks);
        }
        Ok(all)
    }

    fn read(
        &self,
        segment: &Segment,
        into: &mut Decoded,
        file: Option<&Arc<SpillFile>>,
    ) -> Result<(), Error> {
        let mut entries = Vec::new();
        self.reader.read(segment, |level, block| {
            if level > self.level {
                return Err(damaged(
                    self.reader.directory(),
                    "it has vertices beyond its checkpoint",
                ));
            }
            into.count += self.decode(block, level == self.level, &mut entries)?;
            if !entries
                .chunks_exact(self.width)
                .map(|entry| entry[HASH])
                .is_sorted()
            {
                return Err(damaged(self.reader.directory(), OUT_OF_ORDER));
            }
            if let Some(&first) = entries.get(HASH) {
                let mut chunk = Chunk::new(level, &entries, self.width);
                file.map_or(Ok(()), |file| chunk.spill(file))?;
                into.chunks.push((first, chunk));
            }
            Ok(())
        })
    }
}

/// What some segments hold.
#[derive(Default)]
struct Decoded {
    /// The wanted vertices, with the first hash of each chunk.
    chunks: Vec<(u64, Chunk)>,
    /// The number of all vertices.
    count: u64,
}
