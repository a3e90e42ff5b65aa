//! The threads of a run, whose stacks are deep but leave room under a cap on memory.

use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

/// The expander and the checker recurse over the program. Only the pages touched take memory.
const STACK_BYTES: usize = 256 << 20;
/// Under `ulimit -v` every page counts, touched or not.
const CAPPED_STACK_BYTES: usize = 64 << 20;
/// Under such a cap, the stacks may take one part in this many.
const STACKS_SHARE: usize = 8;

pub(crate) fn pool(jobs: Option<usize>) -> Result<ThreadPool, ThreadPoolBuildError> {
    let (threads, stack) = match address_space() {
        None => (jobs.unwrap_or(0), STACK_BYTES),
        Some(cap) => {
            let cores = || std::thread::available_parallelism().map_or(1, usize::from);
            let most = (cap / STACKS_SHARE / CAPPED_STACK_BYTES).max(1);
            (jobs.unwrap_or_else(cores).min(most), CAPPED_STACK_BYTES)
        }
    };
    ThreadPoolBuilder::new().num_threads(threads).stack_size(stack).build()
}

/// The cap in bytes, if there is one and the system is Linux.
fn address_space() -> Option<usize> {
    let limits = std::fs::read_to_string("/proc/self/limits").ok()?;
    let line = limits.lines().find_map(|line| line.strip_prefix("Max address space"))?;
    line.split_whitespace().next()?.parse().ok()
}
