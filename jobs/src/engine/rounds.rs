//! The life of a round: it is expanded and sent, travels beside later ones, and is then filed.
//!
//! A round is filed only when it is complete in all processes. So the position never includes half
//! of one, and a checkpoint can be taken while later rounds are in flight.
//!
//! All processes start and file the same rounds in the same order, since both follow from the
//! reports of complete rounds and never from timing.

use std::borrow::Cow;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::outbox::{self, Outbox, Totals, buckets};
use super::report::{Due, RoundReport};
use super::{Engine, Position, SMALL};
use crate::entry::{END, LINK};
use crate::exchange::out_of_step;
use crate::visited::Sealed;
use crate::{Error, Reason};

/// The most rounds that a process has started and not filed, if there are others to wait for.
pub(super) const IN_FLIGHT: usize = 3;

/// How long a level goes on being sealed after a stop. Giving that up costs its unsaved candidates.
const GRACE: Duration = Duration::from_millis(400);

#[cfg(test)]
thread_local! {
    /// Unit tests do not depend on the clock: a seal is given up at once or never.
    pub(crate) static GIVES_UP_SEALS: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

/// The hash at which a round from the cursor of a position must end, at the latest. No round starts
/// if that is the cursor itself. More vertices in the level must not make its first limit greater.
pub(crate) type Limit<'a> = &'a dyn Fn(&Position) -> u64;

/// A round that has been started.
pub(super) struct Round {
    /// Its number in the exchange, while something may still arrive.
    incomplete: Option<u64>,
    /// The hash below which it completes its level.
    end: u64,
    /// The first `used` hold the candidates that this process owns.
    outboxes: Vec<Outbox>,
    used: usize,
    /// The number of candidates that this process made.
    made: u64,
    /// That of this process, and once the round is complete, that of all.
    report: RoundReport,
    /// Whether it was started after the last checkpoint, so that its wish for one counts.
    is_fresh: bool,
}

impl Engine<'_> {
    /// Moves the position on by one round. If any process was told to stop during that round, all
    /// of it is dropped, and so are those after it.
    pub(crate) fn advance(&mut self, limit: Limit) -> Result<Option<Reason>, Error> {
        let window = if self.peers.count > 1 { IN_FLIGHT } else { 1 };
        while self.in_flight.len() < window {
            let plan = Position {
                cursor: self.started_to(),
                ..self.position.clone()
            };
            let limit = limit(&plan);
            if limit == plan.cursor {
                break;
            }
            self.start_round(&plan, limit, Sealed::default())?;
        }
        let mut round = (self.in_flight.pop_front()).expect("the limit lies beyond the position");
        self.complete(&mut round)?;
        if round.report.stop.is_some() {
            self.drop_rounds()?;
            return Ok(round.report.stop);
        }

        let (totals, before) = (round.report.totals, self.position.clone());
        self.position.cursor = round.end;
        self.position.vertices += totals.vertices;
        self.position.size += totals.size;
        self.position.arrows += totals.arrows;
        let outboxes = &round.outboxes[..round.used];
        if round.end == END {
            let sealed = match self.seal(self.position.level + 1, outboxes) {
                // The processes of a cluster do not confer here, and each just ends.
                Err(Error::Stopped(reason)) if self.peers.count == 1 => {
                    (self.position, self.has_lost_candidates) = (before, true);
                    return Ok(Some(reason));
                }
                sealed => sealed?,
            };
            self.spare.push(round.outboxes);
            self.enter_level(self.position.level + 1, sealed, totals.candidates, limit)?;
        } else {
            let filers = self.filing_threads(round.made)?;
            let buckets = |number| buckets(outboxes, number);
            (self.visited).absorb(&self.workers, &mut self.buffers[..filers], buckets)?;
            self.spare.push(round.outboxes);
        }
        if !self.visited.is_split() && self.visited.bytes() > SMALL {
            self.split()?;
        }
        self.report();
        Ok(None)
    }

    /// Waits for the rounds in flight, and forgets them. The search cannot go on afterwards.
    pub(crate) fn drop_rounds(&mut self) -> Result<(), Error> {
        let mut numbers = self
            .in_flight
            .drain(..)
            .filter_map(|round| round.incomplete);
        numbers.try_for_each(|number| self.peers.receive(number, |_| Ok(())).map(drop))
    }

    /// Tells the others, with the next rounds, how soon this process wants a checkpoint. Returns
    /// whether all are to take one now.
    pub(crate) fn agree_on_checkpoint(&mut self, mine: Due) -> bool {
        let all = if self.peers.count > 1 {
            self.checkpoint_agreed
        } else {
            mine
        };
        let is_due = all == Due::Now || (all == Due::BetweenLevels && self.position.cursor == 0);
        self.checkpoint_wish = mine;
        if is_due {
            (self.checkpoint_wish, self.checkpoint_agreed) = (Due::No, Due::No);
            self.in_flight
                .iter_mut()
                .for_each(|round| round.is_fresh = false);
        }
        is_due
    }

    /// Turns this process's new candidates, with those in `outboxes`, into its share of `level`.
    pub(super) fn seal(&mut self, level: u64, outboxes: &[Outbox]) -> Result<Sealed, Error> {
        let candidates = std::mem::take(&mut self.candidates);
        let threads = self.filing_threads(candidates)?;
        let buckets = |number| buckets(outboxes, number);
        let (interrupt, noticed) = (&self.interrupt, OnceLock::new());
        // The processes of a job could not agree on a last checkpoint if one gave up.
        let may_give_up = level > 0 && (self.peers.count == 1 || self.settings.job.is_none());
        let grace = may_give_up.then_some(GRACE);
        #[cfg(test)]
        let grace = grace.and(GIVES_UP_SEALS.get().then_some(Duration::ZERO));
        let is_late = |grace| noticed.get_or_init(Instant::now).elapsed() >= grace;
        let go_on = || match interrupt.check() {
            Err(stop) if grace.is_some_and(is_late) => Err(stop),
            _ => Ok(()),
        };
        (self.visited).seal(
            (level, go_on),
            &self.workers,
            &mut self.buffers[..threads],
            buckets,
        )
    }

    /// Moves on to a level that was sealed from so many `candidates` in all processes.
    ///
    /// What the others have of it comes with its first round. Rounds start before that is known,
    /// from an estimate, so that the processes wait for each other only once a level.
    pub(super) fn enter_level(
        &mut self,
        level: u64,
        mut sealed: Sealed,
        candidates: u64,
        limit: Limit,
    ) -> Result<(), Error> {
        let position = &mut self.position;
        (position.level, position.cursor) = (level, 0);
        (position.vertices_before, position.size_before) = (position.vertices, position.size);
        if self.peers.count > 1 {
            let mut plan = Position {
                sides: [candidates, 0],
                ..position.clone()
            };
            let limit = limit(&plan);
            // Never far too low, or a round would outgrow its memory.
            let share = (1.25 * self.new_per_candidate).clamp(0.125, 1.0);
            plan.sides[0] = (candidates as f64 * share) as u64;
            self.start_round(&plan, limit, sealed)?;
            while self.in_flight.len() < IN_FLIGHT && self.started_to() < limit {
                plan.cursor = self.started_to();
                self.start_round(&plan, limit, Sealed::default())?;
            }
            let mut first = self.in_flight.pop_front().expect("it was just started");
            self.complete(&mut first)?;
            sealed = std::mem::take(&mut first.report.level);
            self.in_flight.push_front(first);
            self.new_per_candidate =
                sealed.sides.iter().sum::<u64>() as f64 / candidates.max(1) as f64;
        }
        self.position.sides = sealed.sides;
        self.position.meeting = sealed
            .meeting
            .map(|hash_and_key| hash_and_key[1..].to_vec());
        Ok(())
    }

    /// The hash below which rounds have been started.
    fn started_to(&self) -> u64 {
        (self.in_flight.back()).map_or(self.position.cursor, |round| round.end)
    }

    /// Expands a round from the cursor of `plan` towards `limit`, and sends what others own.
    fn start_round(&mut self, plan: &Position, limit: u64, level: Sealed) -> Result<(), Error> {
        let quota = match self.peers.count as u64 {
            1 => self.quota(),
            count => count * self.agreed_quota,
        };
        let end = plan.round_end(limit, quota);
        // After a meeting, no round of this level will be filed.
        let wanted = if level.meeting.is_some() {
            0..0
        } else {
            plan.cursor..end
        };
        self.frontier.load(&self.visited, plan.level, wanted)?;
        let used = self.threads(self.pace.worth_expanding_in_parallel(self.frontier.len()))?;
        let mut outboxes = self.spare.pop().unwrap_or_default();
        if outboxes.len() < used {
            outboxes.resize_with(used, || Outbox::new(self.interrupt.clone()));
        }
        let (totals, finished) = self.expand(&mut outboxes[..used])?;
        self.candidates += totals.candidates;
        let report = RoundReport {
            totals: Totals {
                candidates: self.candidates,
                ..totals
            },
            stop: (!finished).then(|| self.interrupt.reason().unwrap_or(Reason::Signal)),
            quota: self.quota(),
            checkpoint: self.checkpoint_wish,
            level,
        };
        let incomplete = (self.peers.count > 1).then(|| {
            let last = outbox::take_unsent(&mut outboxes[..used], self.peers);
            self.peers.end_round(last, &report.words())
        });
        self.in_flight.push_back(Round {
            incomplete,
            end,
            outboxes,
            used,
            made: totals.candidates,
            report,
            is_fresh: true,
        });
        Ok(())
    }

    /// Expands the loaded frontier, with a thread for each outbox. Tells whether it finished.
    fn expand(&mut self, outboxes: &mut [Outbox]) -> Result<(Totals, bool), Error> {
        let (graph, peers, shape) = (self.graph, self.peers, self.visited.shape());
        let (sides, interrupt) = (self.goal.roots().len(), &self.interrupt);
        let share = self.round_bytes() / outboxes.len();
        let threads = outboxes.len();
        for outbox in outboxes.iter_mut() {
            outbox.reset(shape, peers, share);
            outbox.arrows.threads = threads;
        }
        let stopped = AtomicBool::new(false);
        let tasks = self.frontier.tasks(shape.width, outboxes.len());
        let tasks = tasks.take_while(|_| !stopped.load(Ordering::Relaxed));
        let started = Instant::now();
        self.workers.for_each(outboxes, tasks, |outbox, pieces| {
            let entries = match pieces[..] {
                [piece] => Cow::Borrowed(piece),
                _ => pieces.concat().into(),
            };
            if interrupt.reason().is_some()
                || !outbox.expand(graph, sides, &entries, shape, peers)?
            {
                stopped.store(true, Ordering::Relaxed);
            }
            Ok(())
        })?;
        let mut totals = Totals::default();
        outboxes.iter().for_each(|outbox| totals += outbox.totals);
        self.pace.record(totals, started.elapsed(), outboxes.len());
        Ok((totals, !stopped.into_inner()))
    }

    /// Waits until a round is complete, sorting its candidates by partition as they come.
    fn complete(&mut self, round: &mut Round) -> Result<(), Error> {
        let Some(number) = round.incomplete.take() else {
            return Ok(());
        };
        let (peers, shape) = (self.peers, self.visited.shape());
        let entry_bytes = 8 * (shape.width - LINK);
        let reports = peers.receive(number, |messages| {
            let entries = messages
                .iter()
                .map(|m| m.bytes.len() / entry_bytes)
                .sum::<usize>();
            let threads = self.filing_threads(entries as u64)?.min(round.used);
            let outboxes = &mut round.outboxes[..threads];
            self.workers
                .for_each(outboxes, messages.into_iter(), |outbox, message| {
                    if !message.bytes.len().is_multiple_of(entry_bytes) {
                        return Err(out_of_step(message.sender));
                    }
                    outbox.receive(&message.bytes, shape);
                    Ok(())
                })
        })?;
        for (rank, words) in reports
            .iter()
            .enumerate()
            .filter(|&(rank, _)| rank != peers.rank)
        {
            (round.report.include(words)).ok_or_else(|| out_of_step(rank))?;
        }
        self.agreed_quota = round.report.quota;
        if round.is_fresh {
            self.checkpoint_agreed = round.report.checkpoint;
        }
        Ok(())
    }
}
