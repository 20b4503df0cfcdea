//! Jobs that run in any order on any thread, and come back in the order in which they were made.

use std::collections::VecDeque;

use crate::hold::Record;
use crate::objective::LoadRank;
use crate::solver::{Job, Tally};
use crate::work::SLICE;

/// A job, and what it has to show.
pub struct Task {
    number: u64,
    pub job: Box<dyn Job>,
    pub tally: Tally,
    is_finished: bool,
}

impl Task {
    /// Does about a slice of work, and says how much.
    pub fn run(&mut self) -> u64 {
        let start = self.tally.work;
        while !self.is_finished && self.tally.work < start + SLICE {
            let has_more = self.job.step(&mut self.tally);
            self.is_finished = !has_more || self.tally.record.takes_all();
        }
        self.tally.work - start
    }
}

#[derive(Default)]
pub struct Queue {
    /// The number of the first task that has not been collected.
    first: u64,
    ready: VecDeque<Task>,
    /// From the first on, each task that is finished.
    finished: VecDeque<Option<Task>>,
}

impl Queue {
    pub fn extend(&mut self, jobs: Vec<Box<dyn Job>>, to_beat: LoadRank) {
        for job in jobs {
            let (number, tally) = (
                self.first + self.finished.len() as u64,
                Tally { work: 0, record: Record::to_beat(to_beat) },
            );
            self.ready.push_back(Task { number, job, tally, is_finished: false });
            self.finished.push_back(None);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.finished.is_empty()
    }

    /// Forgets all tasks. Those on loan are dropped as they come back.
    pub fn clear(&mut self) {
        self.first += self.finished.len() as u64;
        self.ready.clear();
        self.finished.clear();
    }

    pub fn lend(&mut self) -> Option<Task> {
        self.ready.pop_front()
    }

    pub fn take_back(&mut self, task: Task) {
        let Some(place) = task.number.checked_sub(self.first) else { return };
        if task.is_finished {
            self.finished[place as usize] = Some(task);
        } else {
            self.ready.push_front(task);
        }
    }

    /// The only task, while it waits for its next slice.
    pub fn lone_task(&mut self) -> Option<&mut Task> {
        self.ready.front_mut().filter(|_| self.finished.len() == 1)
    }

    pub fn may_collect(&self) -> bool {
        self.finished.front().is_some_and(Option::is_some)
    }

    /// The next task in order, if it is finished.
    pub fn collect(&mut self) -> Option<Task> {
        let task = self.finished.front_mut()?.take()?;
        self.finished.pop_front();
        self.first += 1;
        Some(task)
    }
}
