//! The timely worker: one dataflow that routes pieces of messages, with a timestamp for each round.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io;
use std::rc::Rc;
use std::sync::mpsc::{Receiver, Sender};

use serde_bytes::ByteBuf;
use timely::WorkerConfig;
use timely::communication::allocator::ProcessBuilder;
use timely::communication::allocator::zero_copy::initialize::initialize_networking_from_sockets;
use timely::communication::{Allocator, Hooks, Push};
use timely::dataflow::InputHandleVec;
use timely::dataflow::channels::pact::DistributorPact;
use timely::dataflow::channels::pushers::exchange::Distributor;
use timely::dataflow::channels::{Message, Stamp};
use timely::dataflow::operators::Operator;
use timely::worker::Worker;

use crate::error::FINISHED_EARLY;
use crate::health::{Health, POLL};
use crate::link::Link;

/// Timely keeps buffers as large as the largest message that it has seen, so messages are cut up.
const PIECE_BYTES: usize = 128 << 10;

/// The receiver, the sender, the length of the whole message, and the next bytes of it.
type Piece = (usize, usize, usize, ByteBuf);

/// One message for, or from, each process.
pub(crate) type Round = Vec<Vec<u8>>;

/// Sends each piece by itself. Timely's own exchange would gather hundreds into one message.
struct Courier;

impl Distributor<Vec<Piece>> for Courier {
    fn partition<T: Clone, P: Push<Message<T, Vec<Piece>>>>(
        &mut self,
        pieces: &mut Vec<Piece>,
        stamp: &Stamp<T>,
        pushers: &mut [P],
    ) {
        for piece in pieces.drain(..) {
            let pusher = &mut pushers[piece.0];
            Message::push_at(&mut vec![piece], stamp.clone(), pusher);
        }
    }

    fn flush<T: Clone, P: Push<Message<T, Vec<Piece>>>>(&mut self, _: &Stamp<T>, _: &mut [P]) {}
}

/// What has arrived so far.
#[derive(Default)]
struct Arrivals {
    /// By round and sender: the length that a message will have, and its bytes.
    messages: BTreeMap<(u64, usize), (usize, Vec<u8>)>,
    /// Timely's guarantee that nothing more comes for the rounds before this one.
    frontier: u64,
}

impl Arrivals {
    fn add(&mut self, round: u64, (_, sender, length, bytes): Piece) {
        let (_, message) = self
            .messages
            .entry((round, sender))
            .or_insert_with(|| (length, Vec::with_capacity(length)));
        message.extend_from_slice(&bytes);
    }

    fn has(&self, round: u64, sender: usize) -> bool {
        self.messages
            .get(&(round, sender))
            .is_some_and(|(length, message)| message.len() == *length)
    }

    fn take(&mut self, round: u64, sender: usize) -> Vec<u8> {
        self.messages.remove(&(round, sender)).unwrap_or_default().1
    }
}

/// Answers each round of `requests` until they end, then closes the links once all peers have.
/// Returns early after a fault.
pub(crate) fn serve(
    links: Vec<Option<Link>>,
    rank: usize,
    health: &Health,
    requests: Receiver<Round>,
    replies: &Sender<Round>,
) -> io::Result<()> {
    let mut hooks = Hooks::default();
    hooks.refill.limit = Some(1);
    let local = ProcessBuilder::new_typed_vector(1, hooks.refill.clone(), None);
    let (mut builders, threads) = initialize_networking_from_sockets(local, links, rank, 1, hooks)?;
    // Dropping this joins timely's threads, which never end after a fault.
    let threads = std::mem::ManuallyDrop::new(threads);
    let allocator = Allocator::Tcp(builders.remove(0).build());
    let mut worker = Worker::new(WorkerConfig::default(), allocator, None);
    exchange_rounds(&mut worker, health, requests, replies);
    while health.check().is_ok() && worker.has_dataflows() {
        worker.step_or_park(Some(POLL));
    }
    if health.check().is_ok() {
        drop(worker);
        drop(std::mem::ManuallyDrop::into_inner(threads));
    } else {
        // Dropping it would say goodbye, which could overtake the news of the fault.
        std::mem::forget(worker);
    }
    Ok(())
}

fn exchange_rounds(
    worker: &mut Worker,
    health: &Health,
    requests: Receiver<Round>,
    replies: &Sender<Round>,
) {
    let (rank, count) = (worker.index(), worker.peers());
    let arrivals = Rc::new(RefCell::new(Arrivals::default()));
    let mut input = InputHandleVec::<u64, Piece>::new();
    worker.dataflow(|scope| {
        let arrivals = arrivals.clone();
        input.to_stream(scope).sink(
            DistributorPact(|_| Courier),
            "Arrivals",
            move |(input, frontier)| {
                let mut arrivals = arrivals.borrow_mut();
                input.for_each(|round, pieces| {
                    pieces
                        .drain(..)
                        .for_each(|piece| arrivals.add(*round.stamp().expect_singleton(), piece))
                });
                arrivals.frontier = frontier.frontier().first().copied().unwrap_or(u64::MAX);
            },
        );
    });

    let peers = || (1..count).map(|offset| (rank + offset) % count);
    for (round, mut messages) in (0..).zip(requests) {
        for peer in peers() {
            let message = std::mem::take(&mut messages[peer]);
            for piece in message
                .chunks(PIECE_BYTES)
                .chain(message.is_empty().then_some(&[][..]))
            {
                input.send((peer, rank, message.len(), ByteBuf::from(piece)));
                input.flush();
            }
        }
        input.advance_to(round + 1);
        worker.step();
        // No process starts a round before it has the last from all, so none is two rounds ahead.
        while let Some(awaited) = peers().find(|&peer| !arrivals.borrow().has(round, peer)) {
            if arrivals.borrow().frontier > round {
                health.report(awaited, FINISHED_EARLY);
            }
            if health.check().is_err() {
                return;
            }
            worker.step_or_park(Some(POLL));
        }
        for peer in peers() {
            messages[peer] = arrivals.borrow_mut().take(round, peer);
        }
        if replies.send(messages).is_err() {
            return;
        }
    }
}
