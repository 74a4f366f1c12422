//! The program without a shell, so that these tests run on every system. Those in `tests/cli` need a POSIX one.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

const DB: &str = "my runs.db";

fn minifield(folder: &Path, words: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_minifield"));
    command.current_dir(folder).args(words.split(' ')).arg("--db").arg(folder.join(DB));
    command
}

fn printed(folder: &Path, words: &str) -> String {
    let output = minifield(folder, words).output().unwrap();
    assert!(output.status.success(), "{words}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn it_samples_compares_stores_and_reports() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    printed(folder, "run --weights scale-free:2.5 --nodes 100,200,400 --seed 1");
    printed(folder, "export --run 3 --out graphs/last.graphml.gz");
    let compare = "compare graphs/last.graphml.gz --samples 20 --seed 1 --format csv";
    assert_eq!(printed(folder, compare), printed(folder, &format!("{compare} --threads 1")));
    // The second report replaces the files of the first.
    for _ in 0..2 {
        assert!(folder.join(printed(folder, "report").trim()).is_file());
    }
    assert_eq!(printed(folder, "check --format csv").matches(",sound,").count(), 5);
}

#[test]
fn a_killed_command_without_locks_is_taken_over() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let endless = "run --weights scale-free:2.5 --nodes 5000 --sweeps 1e9 --threads 1 --seed 1 --no-locks";
    let mut child = minifield(folder, endless).stderr(Stdio::null()).spawn().unwrap();
    let has_begun = || {
        folder.join(DB).metadata().is_ok_and(|found| found.len() > 0) && !folder.join(format!("{DB}-journal")).exists()
    };
    let deadline = Instant::now() + Duration::from_secs(60);
    while !has_begun() && child.try_wait().unwrap().is_none() && Instant::now() < deadline {
        std::thread::sleep(Duration::from_millis(10));
    }
    let while_it_runs = minifield(folder, "runs --no-locks").output().unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    drop(child);
    assert_eq!(while_it_runs.status.code(), Some(2));
    printed(folder, "runs --no-locks");
}
