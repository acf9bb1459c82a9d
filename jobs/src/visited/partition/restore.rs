//! Filling a partition with vertices that were found earlier.

use super::Partition;
use crate::Error;
use crate::settings::Interrupt;
use crate::visited::{Buffers, Chunk, Shape};

impl Partition {
    /// Adds the next vertices in the order of the search, without indexing them. Needs a disk.
    pub(in crate::visited) fn adopt(&mut self, chunk: Chunk, shape: Shape) -> Result<(), Error> {
        self.resident_words += chunk.words();
        self.chunks.push(chunk);
        let count = self.resident_words / shape.width;
        let full = self.is_too_full(0, count, shape);
        if let Some(disk) = self.disk.as_ref().filter(|_| full || self.spilled > 0) {
            for chunk in &mut self.chunks[self.spilled..] {
                chunk.spill(&disk.candidates)?;
            }
            (self.spilled, self.resident_words) = (self.chunks.len(), 0);
        }
        Ok(())
    }

    /// Indexes the vertices that were adopted, unless it is told to stop.
    pub(in crate::visited) fn rebuild(
        &mut self,
        shape: Shape,
        buffers: &mut Buffers,
        interrupt: &Interrupt,
    ) -> Result<(), Error> {
        let go_on = || {
            interrupt
                .reason()
                .map_or(Ok(()), |reason| Err(Error::Stopped(reason)))
        };
        go_on()?;
        if self.spilled == 0 {
            self.index.reserve(self.resident_words / shape.width);
            for (number, chunk) in self.chunks.iter().enumerate() {
                self.index
                    .insert(number, chunk.resident(), shape.width, shape.bits);
            }
            return Ok(());
        }
        self.spilled = 0;
        let chunks = std::mem::take(&mut self.chunks);
        chunks
            .chunk_by(|a, b| a.level == b.level)
            .try_for_each(|level| {
                go_on()?;
                self.append_merged(
                    level[0].level,
                    vec![level.into()],
                    shape,
                    buffers,
                    |_, _, _| Ok(()),
                )
            })
    }
}
