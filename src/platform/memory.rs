//! How much memory this process may still take.

use std::fs::read_to_string;
use std::path::Path;

/// The least of what the system, this process's control groups, a Slurm job and `ulimit` allow.
pub(crate) fn free_memory() -> u64 {
    let mut system = sysinfo::System::new();
    system.refresh_memory();
    let groups = read_to_string("/proc/self/cgroup").unwrap_or_default();
    let job = slurm_memory(|name| std::env::var(name).ok()?.parse().ok());
    // On macOS, "available" also counts the pages that other programs are using.
    let unused = system.total_memory().saturating_sub(system.used_memory());
    let machine = Some(system.available_memory().min(unused)).filter(|&bytes| bytes > 0);
    let limits = [machine, group_memory(&groups, Path::new("/sys/fs/cgroup")), job, address_space()];
    limits.into_iter().flatten().min().unwrap_or(u64::MAX)
}

/// The least that is left in any of the `groups`, as `/proc/self/cgroup` lists them, or in a group above one. Cached
/// files do not count as used.
fn group_memory(groups: &str, mount: &Path) -> Option<u64> {
    let mut left = Vec::new();
    for (controllers, group) in groups.lines().filter_map(|line| line.split_once(':')?.1.split_once(':')) {
        let (root, limit_file, used_key) = match controllers {
            "" => (mount.to_owned(), "memory.max", "anon "),
            _ if controllers.split(',').any(|name| name == "memory") => {
                (mount.join("memory"), "memory.limit_in_bytes", "total_rss ")
            }
            _ => continue,
        };
        for level in Path::new(group.trim_start_matches('/')).ancestors() {
            let read = |name| read_to_string(root.join(level).join(name)).unwrap_or_default();
            if let Ok(limit) = read(limit_file).trim().parse::<u64>() {
                let used = read("memory.stat").lines().find_map(|line| line.strip_prefix(used_key)?.parse().ok());
                left.push(limit.saturating_sub(used.unwrap_or(0)));
            }
        }
    }
    left.into_iter().min()
}

/// What `--mem` or `--mem-per-cpu` gave the job, which Slurm may enforce without a control group.
fn slurm_memory(variable: impl Fn(&str) -> Option<u64>) -> Option<u64> {
    let processors = variable("SLURM_CPUS_ON_NODE").or(variable("SLURM_CPUS_PER_TASK")).unwrap_or(1);
    // A node whose memory Slurm was never told counts as having 1 MiB.
    let mebibytes = |name| variable(name).filter(|&amount| amount > 1);
    let by_node = mebibytes("SLURM_MEM_PER_NODE");
    let by_processor = mebibytes("SLURM_MEM_PER_CPU").and_then(|each| each.checked_mul(processors));
    // Either may be inherited from the job that submitted this one.
    by_node.into_iter().chain(by_processor).min()?.checked_mul(1 << 20)
}

/// What `ulimit -v` leaves beside the program's own code, stacks and spare capacity.
fn address_space() -> Option<u64> {
    let limits = read_to_string("/proc/self/limits").ok()?;
    let line = limits.lines().find_map(|line| line.strip_prefix("Max address space"))?;
    let limit: u64 = line.split_whitespace().next()?.parse().ok()?;
    Some((limit.saturating_sub(256 << 20) / 4 * 3).max(limit / 8))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_of_the_process_own_groups_counts() {
        let mount = tempfile::tempdir().unwrap();
        for (name, text) in [
            ("slurm/job/step/memory.max", "max\n"),
            ("slurm/job/memory.max", "1000\n"),
            ("slurm/job/memory.stat", "anon 100\nfile 800\n"),
            ("slurm/other/memory.max", "5\n"),
            ("slurm/memory.max", "7000\n"),
            ("memory/job/memory.limit_in_bytes", "600\n"),
            ("memory/job/memory.stat", "rss 1\ntotal_rss 50\n"),
        ] {
            let path = mount.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        assert_eq!(group_memory("0::/slurm/job/step\n", mount.path()), Some(900));
        assert_eq!(group_memory("5:cpu:/slurm/other\n4:memory:/job/task\n", mount.path()), Some(550));
        assert_eq!(group_memory("0::/\n", mount.path()), None);
    }
}
