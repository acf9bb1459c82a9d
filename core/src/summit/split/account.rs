//! Whether remembering arrows pays. That depends on how often blocks recur, which only the search shows.
//!
//! So learning is paid for from an account of time. A vertex that is looked up pays in what it would have cost,
//! and one that is computed pays in a small part of its cost. That part is all that a set can lose. The clock
//! chooses only between two ways to the same neighbours.

use std::time::Duration;

/// The part of the time of computing that may go to learning: at first, and once that has come to `TRIAL` seconds.
const FIRST_PART: f64 = 0.25;
const LATER_PART: f64 = 0.015;
const TRIAL: f64 = 0.004;

/// The price is checked once lessons have taken so many times as long as the check would.
const CHECK: f64 = 16.0;

#[derive(Default)]
pub(super) struct Account {
    /// In seconds, like the other sums.
    balance: f64,
    granted: f64,
    /// The least that computing a vertex has cost lately. A few that were missed cost more.
    price: Option<f64>,
    /// Whether the last look-ups saved time, apart from their lessons.
    gains: bool,
    /// The time of the lessons since a call was computed to check the price.
    unchecked: f64,
}

impl Account {
    #[cfg(test)]
    pub(super) fn unlimited() -> Self {
        Self {
            balance: f64::INFINITY,
            unchecked: f64::NEG_INFINITY,
            ..Self::default()
        }
    }

    /// Whether so many vertices are to be looked up. While lessons go on, some calls are computed all the
    /// same, lest they be paid for at a price that no longer holds.
    pub(super) fn is_open_for(&mut self, vertices: usize) -> bool {
        if self.unchecked > CHECK * self.worth(vertices) && self.price.is_some() {
            self.unchecked = 0.0;
            return false;
        }
        self.gains || self.balance > 0.0
    }

    /// Whether there can be another lesson, after a call has found some vertices and spent this on lessons.
    pub(super) fn affords(&self, found: usize, lessons: Duration) -> bool {
        self.balance + self.worth(found) > lessons.as_secs_f64()
    }

    fn worth(&self, vertices: usize) -> f64 {
        vertices as f64 * self.price.unwrap_or(0.0)
    }

    pub(super) fn note_computing(&mut self, vertices: usize, time: Duration) {
        let time = time.as_secs_f64();
        let drifted =
            (self.price).map_or(f64::MAX, |price| price * (1.0 + vertices as f64 / 16384.0));
        self.price = Some(drifted.min(time / vertices as f64));
        let grant = (FIRST_PART * time)
            .min(TRIAL - self.granted)
            .max(LATER_PART * time);
        (self.balance, self.granted) = (self.balance + grant, self.granted + grant);
    }

    /// Notes a call that found some vertices without a lesson, and took some time of which a part went to lessons.
    pub(super) fn note_looking(&mut self, found: usize, time: Duration, lessons: Duration) {
        self.balance += self.worth(found) - time.as_secs_f64();
        self.unchecked += lessons.as_secs_f64();
        self.gains = self.worth(found) > time.saturating_sub(lessons).as_secs_f64();
    }
}
