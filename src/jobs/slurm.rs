//! The place of a task in its Slurm array.
//!
//! Tasks that are submitted again see only the smaller array that they now form. So each task leaves a hidden record
//! of its array beside its database, and looks at those of the others.

use super::shard::{MAX_SHARDS, Part};
use crate::error::{Result, invalid};
use crate::files::write_whole;
use crate::monitor::Monitor;
use crate::platform::paths::folder_of;
use serde::{Deserialize, Serialize};
use std::{fs, path::Path};

const RECORD_SUFFIX: &str = "-array";

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
struct Array {
    first: usize,
    step: usize,
    count: usize,
}

impl Array {
    /// The place of a task, from 0.
    fn place(self, task: usize) -> Option<usize> {
        let offset = task.checked_sub(self.first)?;
        let place = offset.checked_div(self.step)?;
        (place * self.step == offset && place < self.count && self.count <= MAX_SHARDS).then_some(place)
    }

    /// The array that Slurm describes, unless it has holes.
    fn described(variable: impl Fn(&str) -> Option<usize>) -> Option<Self> {
        let (first, step) = (variable("MIN").unwrap_or(0), variable("STEP").unwrap_or(1).max(1));
        let span = variable("MAX").map(|last| (last.saturating_sub(first) / step).saturating_add(1));
        let count = variable("COUNT").or(span)?;
        span.is_none_or(|span| span == count).then_some(Self { first, step, count })
    }
}

#[derive(Serialize, Deserialize)]
struct Record {
    /// A checksum of the keys of the command's work.
    command: u32,
    array: Array,
}

/// This task's part of the work that the `keys` name.
pub(crate) fn part(keys: &[String], db: &Path, is_dry_run: bool, monitor: &mut dyn Monitor) -> Result<Part> {
    let variable = |name: &str| std::env::var(format!("SLURM_ARRAY_TASK_{name}")).ok()?.parse().ok();
    let Some(task) = variable("ID") else {
        return invalid(
            "--shard slurm needs SLURM_ARRAY_TASK_ID, which is set only in a task of `sbatch --array`; elsewhere write --shard I/K",
        );
    };
    let command = crc32fast::hash(keys.concat().as_bytes());
    let described = Array::described(variable);
    let mut earlier = recorded_arrays(folder_of(db), command);
    let submitted = [variable("MIN"), Some(task), variable("MAX")];
    earlier.retain(|array| submitted.iter().flatten().all(|&task| array.place(task).is_some()));
    let earlier = earlier.into_iter().max_by_key(|array| array.count);
    let Some((array, place)) = earlier.or(described).and_then(|array| Some((array, array.place(task)?))) else {
        return invalid(
            "--shard slurm needs an array without holes, as in --array=0-7; submit the whole array again (finished tasks end at once), or write --shard I/K",
        );
    };
    let Array { first, count, .. } = array;
    if Some(array) != described {
        monitor.note(&format!(
            "the shards beside this one belong to an array of {count}, so task {task} takes part {place}/{count}"
        ));
    } else if earlier.is_none() && first > 1 {
        monitor.warning(&format!(
            "this array starts at {first} and has no earlier shards beside it, so its {count} tasks share all the work. \
             If they belong to a larger array, submit that whole"
        ));
    }
    if !is_dry_run {
        let name = format!(".{}{RECORD_SUFFIX}", db.file_name().unwrap_or_default().display());
        write_whole(&db.with_file_name(name), |out| Ok(serde_json::to_writer(out, &Record { command, array })?))?;
    }
    Ok(Part { index: place, count })
}

/// The arrays of this command whose databases are still in the folder.
fn recorded_arrays(folder: &Path, command: u32) -> Vec<Array> {
    let read = |entry: fs::DirEntry| {
        let name = entry.file_name().into_string().ok()?;
        let database = folder.join(name.strip_prefix('.')?.strip_suffix(RECORD_SUFFIX)?);
        let record: Record = serde_json::from_slice(&fs::read(entry.path()).ok()?).ok()?;
        (record.command == command && database.is_file()).then_some(record.array)
    };
    fs::read_dir(folder).into_iter().flatten().flatten().filter_map(read).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_array_may_start_anywhere_but_not_have_holes() {
        let part = |task, values: [usize; 4]| {
            let names = ["MIN", "MAX", "COUNT", "STEP"];
            let array = Array::described(|name| Some(values[names.iter().position(|known| *known == name)?]))?;
            Some((array.place(task)?, array.count))
        };
        assert_eq!(part(0, [0, 2, 3, 1]), Some((0, 3)));
        assert_eq!(part(3, [1, 3, 3, 1]), Some((2, 3)));
        assert_eq!(part(4, [0, 6, 4, 2]), Some((2, 4)));
        assert_eq!(part(3, [1, 7, 3, 1]), None);
    }
}
