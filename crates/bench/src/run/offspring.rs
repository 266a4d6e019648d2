//! The processes below this one: how much they use, and killing them all.
//!
//! On Linux this process adopts its orphaned descendants, so even one that leaves the solver's process group
//! stays in sight. Elsewhere only the group is killed, and memory is known only once the run is over.

use std::io;
use std::mem::MaybeUninit;
use std::time::Duration;

use rustix::process::{Pid, Signal, WaitOptions, getpid, kill_process, kill_process_group, wait};

pub fn adopt_orphans() -> io::Result<()> {
    #[cfg(target_os = "linux")]
    rustix::process::set_child_subreaper(Some(getpid()))?;
    Ok(())
}

/// The resident memory of all descendants together, in bytes.
pub fn resident_bytes() -> u64 {
    let resident_kib = |process: Pid| {
        let status = std::fs::read_to_string(format!("/proc/{}/status", process.as_raw_nonzero())).ok()?;
        let value = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?;
        value.split_whitespace().next()?.parse::<u64>().ok()
    };
    descendants().into_iter().filter_map(resident_kib).sum::<u64>() << 10
}

/// Kills the process group and every other descendant, and returns when all are gone.
pub fn kill_all(group: Pid) {
    // A kill fails only if its target is gone already.
    let _ = kill_process_group(group, Signal::KILL);
    while let Ok(ended) = wait(WaitOptions::NOHANG) {
        if ended.is_none() {
            for process in descendants() {
                let _ = kill_process(process, Signal::KILL);
            }
            std::thread::sleep(Duration::from_millis(1));
        }
    }
}

/// The CPU seconds of all ended descendants, and the peak resident bytes of the largest.
pub fn usage() -> io::Result<(f64, u64)> {
    let mut usage = MaybeUninit::<libc::rusage>::zeroed();
    // SAFETY: the pointer is to a live `rusage`, which the call only writes.
    if unsafe { libc::getrusage(libc::RUSAGE_CHILDREN, usage.as_mut_ptr()) } != 0 {
        return Err(io::Error::last_os_error());
    }
    // SAFETY: it is made of integers, all of which were zeroed.
    let usage = unsafe { usage.assume_init() };
    let microseconds = |time: libc::timeval| time.tv_sec as f64 * 1e6 + time.tv_usec as f64;
    let cpu = (microseconds(usage.ru_utime) + microseconds(usage.ru_stime)) / 1e6;
    let unit = if cfg!(target_os = "macos") { 1 } else { 1024 };
    Ok((cpu, usage.ru_maxrss as u64 * unit))
}

fn descendants() -> Vec<Pid> {
    let mut found = children(getpid());
    let mut visited = 0;
    while let Some(&process) = found.get(visited) {
        found.extend(children(process));
        visited += 1;
    }
    found
}

fn children(process: Pid) -> Vec<Pid> {
    let threads =
        std::fs::read_dir(format!("/proc/{}/task", process.as_raw_nonzero())).into_iter().flatten().flatten();
    let lists: String =
        threads.filter_map(|thread| std::fs::read_to_string(thread.path().join("children")).ok()).collect();
    lists.split_whitespace().filter_map(|id| id.parse().ok()).filter_map(Pid::from_raw).collect()
}
