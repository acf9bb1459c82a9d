//! How much memory a search may use.

use std::fs;
use std::path::Path;
use std::sync::OnceLock;

/// The budget where the machine's memory cannot be found out.
const FALLBACK: u64 = 4 << 30;

/// Half of the machine's memory, or of the limit of this process's cgroup if that is less.
pub fn default_memory() -> u64 {
    static BUDGET: OnceLock<u64> = OnceLock::new();
    *BUDGET.get_or_init(|| allowance(Path::new("/")).map_or(FALLBACK, |bytes| bytes / 2))
}

/// The least of the physical memory and the limits of the cgroup and its ancestors, as the Linux
/// file systems under `root` give them.
fn allowance(root: &Path) -> Option<u64> {
    let read = |path: &Path| fs::read_to_string(path).unwrap_or_default();
    let mut limits = Vec::new();
    for line in read(&root.join("proc/meminfo")).lines() {
        if let Some(total) = line.strip_prefix("MemTotal:") {
            let kibibytes = total.trim_end_matches("kB").trim().parse::<u64>();
            limits.extend(kibibytes.map(|k| k.saturating_mul(1024)));
        }
    }
    for line in read(&root.join("proc/self/cgroup")).lines() {
        let fields: Vec<_> = line.splitn(3, ':').collect();
        let (mount, file, group) = match fields[..] {
            [_, "", group] => ("sys/fs/cgroup", "memory.max", group),
            [_, controllers, group] if controllers.split(',').any(|c| c == "memory") => {
                ("sys/fs/cgroup/memory", "memory.limit_in_bytes", group)
            }
            _ => continue,
        };
        for group in Path::new(group.trim_start_matches('/')).ancestors() {
            let limit = read(&root.join(mount).join(group).join(file));
            limits.extend(limit.trim().parse::<u64>());
        }
    }
    limits.into_iter().min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_limit_wins() {
        let root = tempfile::tempdir().unwrap();
        let write = |path: &str, text: &str| {
            let path = root.path().join(path);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        };
        assert_eq!(allowance(root.path()), None);
        write("proc/meminfo", "MemTotal:  8000 kB\nMemFree: 1 kB\n");
        assert_eq!(allowance(root.path()), Some(8_192_000));
        write("proc/self/cgroup", "0::/slurm/job\n");
        write("sys/fs/cgroup/slurm/job/memory.max", "max\n");
        write("sys/fs/cgroup/slurm/memory.max", "5000\n");
        assert_eq!(allowance(root.path()), Some(5000));
        write("proc/self/cgroup", "3:cpu:/a\n4:memory:/b\n");
        write("sys/fs/cgroup/memory/b/memory.limit_in_bytes", "700\n");
        assert_eq!(allowance(root.path()), Some(700));
    }
}
