//! Readings of time and memory, for the benchmarks of the language server.

use std::process::Command;
use std::time::Duration;

/// Memory is flat if it grows by less than this after the first tenth of the edits. Each stage that comes to overlap with
/// a cancelled one adds a step of about 1 MB.
const MOST_GROWTH_KB: u64 = 4096;

pub(crate) fn percentiles<const N: usize>(times: &mut [Duration], percents: [usize; N]) -> [Duration; N] {
    times.sort();
    percents.map(|percent| times[(times.len() * percent).div_ceil(100) - 1])
}

/// glibc gives threads heaps of their own, up to eight for each core. Each is a step of megabytes, which would hide a leak.
pub(crate) fn with_one_heap(binary: &str) -> Command {
    let mut command = Command::new(binary);
    command.env("MALLOC_ARENA_MAX", "1");
    command
}

/// Makes the edits, numbered from 1, and prints the memory of a process after each tenth of them.
pub(crate) fn is_memory_flat(process: u32, edits: usize, mut edit: impl FnMut(usize)) -> bool {
    let mut readings = Vec::new();
    for number in 1..=edits {
        edit(number);
        if number % (edits / 10) == 0 {
            readings.extend(resident_kb(process));
        }
    }
    let [first, .., last] = readings[..] else {
        println!("\nMemory cannot be measured on this system.");
        return true;
    };
    println!("\nResident kB after each {} edits of the sudoku: {readings:?}", edits / 10);
    last < first + MOST_GROWTH_KB
}

/// Only Linux tells.
fn resident_kb(process: u32) -> Option<u64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?.trim().strip_suffix(" kB")?.parse().ok()
}
