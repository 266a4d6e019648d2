//! What the system says about memory. Only Linux tells; elsewhere there is no memory limit.

use std::fs::read_to_string;

/// The resident memory of this process.
pub fn resident_bytes() -> Option<u64> {
    kilobytes_field("/proc/self/status", "VmRSS:")
}

/// The memory of the machine, or of the container if that has less.
pub fn installed_bytes() -> Option<u64> {
    let container =
        read_to_string("/sys/fs/cgroup/memory.max").ok().and_then(|text| text.trim().parse().ok());
    kilobytes_field("/proc/meminfo", "MemTotal:").into_iter().chain(container).min()
}

fn kilobytes_field(path: &str, label: &str) -> Option<u64> {
    let text = read_to_string(path).ok()?;
    let kilobytes: u64 = text.split_once(label)?.1.split_whitespace().next()?.parse().ok()?;
    Some(kilobytes << 10)
}
