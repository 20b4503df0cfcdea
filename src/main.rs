use std::alloc::System;

use alloc_metrics::MetricAlloc;

/// Counts each thread's bytes, from which the server learns what each search holds.
#[global_allocator]
static ALLOCATOR: MetricAlloc<System> = MetricAlloc::new(System);

fn main() -> std::process::ExitCode {
    loadwright::run_command_line()
}
