//! Reads this process's memory use and memory limit from Linux. On other systems both are unknown.

use std::fs::read_to_string;
use std::path::Path;

/// Returns the resident memory of the process, in bytes.
pub fn resident() -> Option<u64> {
    let status = read_to_string("/proc/self/status").ok()?;
    let kib: u64 = status.split_once("VmRSS:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(kib << 10)
}

/// Returns the lowest memory limit, in bytes, of this process's control group and of the groups above it.
pub fn limit() -> Option<u64> {
    limit_under(Path::new("/sys/fs/cgroup"), &read_to_string("/proc/self/cgroup").unwrap_or_default())
}

/// Each line of `groups` is `id:controllers:path`. A container may see its own group as the root, whatever the path.
fn limit_under(root: &Path, groups: &str) -> Option<u64> {
    let limit = |(controller, file): (&str, &str)| {
        let path = groups.lines().find_map(|line| {
            let (controllers, path) = line.split_once(':')?.1.split_once(":/")?;
            controllers.split(',').any(|it| it == controller).then_some(path)
        });
        let files = Path::new(path.unwrap_or_default()).ancestors().map(|it| root.join(controller).join(it).join(file));
        // A group without a limit has `max` in its file, which does not parse and so is skipped.
        files.filter_map(|file| read_to_string(file).ok()?.trim().parse().ok()).min()
    };
    // The first pair is for cgroup version 2, which names no controller, and the second for version 1.
    [("", "memory.max"), ("memory", "memory.limit_in_bytes")].into_iter().filter_map(limit).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_limit_above_the_process_counts() {
        let root = std::env::temp_dir().join(format!("maitre-cgroup-{}", std::process::id()));
        for (files, groups, wanted) in [
            (&[("memory.max", "512\n")][..], "0::/\n", Some(512)),
            (&[("memory.max", "max\n")], "0::/\n", None),
            (&[("a/memory.max", "7\n"), ("a/b/memory.max", "9\n"), ("c/memory.max", "1\n")], "0::/a/b\n", Some(7)),
            (&[("memory/memory.limit_in_bytes", "512\n")], "4:memory:/docker/f00\n0::/\n", Some(512)),
            (&[("memory/a/memory.limit_in_bytes", "5\n")], "5:cpu:/b\n4:blkio,memory:/a\n", Some(5)),
        ] {
            for (name, text) in files {
                std::fs::create_dir_all(root.join(name).parent().unwrap()).unwrap();
                std::fs::write(root.join(name), text).unwrap();
            }
            assert_eq!(limit_under(&root, groups), wanted, "{files:?}");
            std::fs::remove_dir_all(&root).unwrap();
        }
    }
}
