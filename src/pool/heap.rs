//! The memory that one call's work holds, counted at the allocator.
//!
//! No estimate would do: an order of 20 pieces takes 0.1 MiB if it fits at once, and 17 MiB if it nearly fits.

use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};

use alloc_metrics::thread_metrics;

pub struct Heap {
    held: AtomicIsize,
    most: AtomicIsize,
    tell: Box<dyn Fn(usize) + Send + Sync>,
}

impl Heap {
    /// `tell` gets the bytes that are held, each time that they are more than ever before.
    pub fn new(tell: impl Fn(usize) + Send + Sync + 'static) -> Self {
        Self { held: AtomicIsize::new(0), most: AtomicIsize::new(0), tell: Box::new(tell) }
    }

    /// Frees what a worker allocated, on another thread.
    pub fn free<T>(&self, value: T) {
        self.add(counted(|| drop(value)).1);
    }

    pub(super) fn add(&self, bytes: isize) {
        self.note(self.held.fetch_add(bytes, Relaxed) + bytes);
    }

    /// For work that has a thread to itself.
    pub(super) fn count_this_thread(&self) {
        self.note(thread_metrics().allocated_bytes);
    }

    fn note(&self, held: isize) {
        if held > self.most.fetch_max(held, Relaxed) {
            (self.tell)(held.unsigned_abs());
        }
    }
}

/// With the bytes that `work` allocated, less those that it freed. They are 0 in a program with another allocator.
pub(super) fn counted<T>(work: impl FnOnce() -> T) -> (T, isize) {
    let before = thread_metrics().allocated_bytes;
    let result = work();
    (result, thread_metrics().allocated_bytes.wrapping_sub(before))
}
