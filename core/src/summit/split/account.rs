//! Whether remembering arrows pays. That depends on how often blocks recur, which only the search shows.
//!
//! So learning is paid for from an account of time. A vertex that is looked up pays in what it would cost to
//! compute, and one that is computed pays in a small part of its cost. That part is about all that a set can lose.
//! The clock chooses only between two ways to the same neighbours.

use std::time::Duration;

/// At first, learning is granted so many times the time of computing, until that has come to `TRIAL` seconds.
const AT_FIRST: f64 = 4.0;
const TRIAL: f64 = 0.003;

/// Unless blocks are sure to recur, nothing is granted before a set has taken so many seconds.
const DELAY: f64 = 0.02;

/// The least and the greatest part of that time that it is granted besides. This grows by the third number
/// for each vertex that a lesson has served on average, since early lessons pay off only late.
const PART: [f64; 3] = [0.005, 0.08, 0.02];

/// The price is checked once lessons have taken so many times as long as the check would.
const CHECK: f64 = 16.0;

/// All times are in seconds.
#[derive(Default)]
pub(super) struct Account {
    /// What is left of the delay and of the trial.
    delay: f64,
    trial: f64,
    granted: f64,
    spent: f64,
    /// The vertices that were found without a lesson. They are worth today's price, since the first
    /// measurements are far too high.
    found: usize,
    lessons: usize,
    /// The least that computing a vertex has cost lately. A few that were missed cost more.
    price: Option<f64>,
    /// Whether the last look-ups saved time, apart from their lessons.
    gains: bool,
    /// The time of the lessons since a call was computed to check the price.
    unchecked: f64,
}

impl Account {
    pub(super) fn new(is_promising: bool) -> Self {
        Self {
            delay: if is_promising { 0.0 } else { DELAY },
            trial: TRIAL,
            ..Self::default()
        }
    }

    #[cfg(test)]
    pub(super) fn unlimited() -> Self {
        Self {
            granted: f64::INFINITY,
            unchecked: f64::NEG_INFINITY,
            ..Self::default()
        }
    }

    /// Whether so many vertices are to be looked up. While lessons go on, some calls are computed all the
    /// same, lest they be paid for at a price that no longer holds.
    pub(super) fn is_open_for(&mut self, vertices: usize) -> bool {
        if self.unchecked > CHECK * self.worth(vertices) {
            self.unchecked = 0.0;
            return false;
        }
        self.gains || self.affords(0, Duration::ZERO)
    }

    /// Whether there can be another lesson, after a call has found some vertices and spent this on lessons.
    pub(super) fn affords(&self, found: usize, lessons: Duration) -> bool {
        self.granted + self.worth(self.found + found) > self.spent + lessons.as_secs_f64()
    }

    fn worth(&self, vertices: usize) -> f64 {
        vertices as f64 * self.price.unwrap_or(0.0)
    }

    pub(super) fn note_computing(&mut self, vertices: usize, time: Duration) {
        let (time, vertices) = (time.as_secs_f64(), vertices as f64);
        let drifted = (self.price).map_or(f64::MAX, |price| price * (1.0 + vertices / 65536.0));
        self.price = Some(drifted.min(time / vertices));
        self.delay -= time;
        if self.delay > 0.0 {
            return;
        }
        let trial = (AT_FIRST * time).min(self.trial);
        self.trial -= trial;
        let [least, most, step] = PART;
        let part = least + step * self.found as f64 / self.lessons.max(1) as f64;
        self.granted += trial + part.min(most) * time;
    }

    pub(super) fn note_lesson(&mut self) {
        self.lessons += 1;
    }

    /// Notes a call that found some vertices without a lesson, and took some time of which a part went to lessons.
    pub(super) fn note_looking(&mut self, found: usize, time: Duration, lessons: Duration) {
        self.found += found;
        self.spent += time.as_secs_f64();
        self.unchecked += lessons.as_secs_f64();
        self.gains = self.worth(found) > time.saturating_sub(lessons).as_secs_f64();
    }
}
