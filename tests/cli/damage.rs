//! A damaged database gives the right answer, or none.

use crate::harness::*;

const BLOCK: usize = 4096;

/// Zeroes each block in turn. Each command must then give what it gives on the sound file, or refuse.
fn right_or_refused(lab: &Lab, sound: &[u8], commands: &[&str]) {
    let answer = |bytes: &[u8], command: &str| {
        lab.write("minifield.db", bytes);
        lab.shell(&format!("rm -rf other.db out; minifield {command}"))
    };
    let right: Vec<Ran> = commands.iter().map(|command| answer(sound, command)).collect();
    assert!(right.iter().all(|ran| ran.status == Some(0)), "{right:?}");
    let mut refusals = 0;
    for start in (0..sound.len()).step_by(BLOCK).filter(|&start| sound[start..start + BLOCK] != [0; BLOCK]) {
        let mut damaged = sound.to_vec();
        damaged[start..start + BLOCK].fill(0);
        let is_passed = answer(&damaged, "check").status == Some(0);
        for (command, right) in commands.iter().zip(&right) {
            let ran = answer(&damaged, command);
            let is_refused =
                ran.status == Some(2) && ["damaged", "not a minifield"].iter().any(|cause| ran.err.contains(cause));
            let is_right = ran.status == Some(0) && ran.out == right.out;
            assert!(
                is_right || (is_refused && !is_passed),
                "block at {start}, {command}: {} {:?}",
                ran.err,
                ran.status
            );
            refusals += usize::from(is_refused);
        }
    }
    assert!(refusals > 10 * commands.len());
}

const COMMANDS: [&str; 13] = [
    "runs",
    "summary",
    "query 'SELECT * FROM run_means'",
    "query 'SELECT * FROM degree_distribution'",
    "query 'SELECT * FROM snapshots'",
    "export --run 1 --out -",
    "extend --run 1 --sweeps 450",
    "delete --run 1 && minifield summary",
    "merge minifield.db --db other.db && minifield query --db other.db 'SELECT * FROM sweeps'",
    "fit suppression",
    "query 'SELECT * FROM results'",
    "query 'SELECT * FROM measurements'",
    "measure --statistics max_core --derived 'x=variance(path_length)'",
];

fn filled() -> Lab {
    let lab = Lab::new();
    lab.ok("run --weights scale-free:3 --nodes 100,150,200 --sweeps 400 --chains 2 --snapshot-every 100 --statistics path_length --seed 1");
    lab
}

#[test]
#[ignore = "slow"]
fn any_zeroed_block_gives_the_right_answer_or_a_refusal() {
    let lab = filled();
    right_or_refused(&lab, &lab.read("minifield.db"), &COMMANDS);
}

#[test]
fn so_it_does_among_comparisons() {
    let lab = Lab::new();
    crate::nulls::write_network(&lab);
    lab.ok("compare network.csv --weighted --groups groups.csv --null ensemble,links --samples 50 --seed 1 --db minifield.db");
    let commands = [
        "comparisons",
        "query 'SELECT * FROM findings'",
        "query 'SELECT * FROM null_samples'",
        "query 'SELECT * FROM null_curves'",
        "query 'SELECT * FROM network_links'",
        "extend --comparison 2 --samples 60",
        "delete --comparison 1 && minifield query 'SELECT * FROM findings'",
        "merge minifield.db --db other.db && minifield query --db other.db 'SELECT * FROM null_samples'",
    ];
    right_or_refused(&lab, &lab.read("minifield.db"), &commands);
}

#[test]
#[ignore = "slow"]
fn so_it_does_in_reports_and_in_a_file_of_format_1() {
    let lab = filled();
    right_or_refused(&lab, &lab.read("minifield.db"), &["fit cutoff", "report --out out && cksum out/*"]);
    let lab = crate::fixture::unpacked(crate::fixture::FIXTURES[0]);
    let commands = ["summary", "query 'SELECT * FROM summaries'", "resume && minifield summary"];
    right_or_refused(&lab, &lab.read("minifield.db"), &commands);
}

#[test]
fn check_names_the_damaged_runs_and_the_others_stay_readable() {
    let lab = filled();
    let sound = lab.read("minifield.db");
    assert!(lab.json("check").iter().all(|row| row["verdict"] == "sound"));
    for change in [
        "DELETE FROM sweeps WHERE run_id = 2 AND chain = 1 AND sweep = 200",
        "UPDATE degree_blocks SET count = 0 WHERE run_id = 2 AND block = 3 AND degree = 2",
        "DELETE FROM snapshots WHERE rowid = (SELECT min(rowid) FROM snapshots WHERE run_id = 2)",
        "UPDATE snapshots SET graph = zeroblob(length(graph)) WHERE run_id = 2",
        "UPDATE checkpoints SET checksum = 0 WHERE run_id = 2",
    ] {
        lab.write("minifield.db", &sound);
        lab.tamper("minifield.db", change);
        let checked = lab.shell("minifield check --format csv");
        let verdicts: Vec<&str> = checked.out.lines().skip(1).filter_map(|line| line.split(',').nth(2)).collect();
        assert!(checked.status == Some(2) && verdicts == ["sound", "damaged", "sound"], "{change}: {checked:?}");
        lab.refused("extend --run 2 --sweeps 500", "damaged");
        lab.ok("extend --run 1,3 --sweeps 500");
    }
}

#[test]
fn merge_and_resume_take_what_is_sound_and_name_the_rest() {
    let lab = filled();
    lab.ok("compare $INPUTS/house.txt --null degrees,joint --samples 20 --seed 1 --db minifield.db");
    lab.write("cut.db", &lab.read("minifield.db")[..50_000]);
    lab.tamper(
        "minifield.db",
        "DELETE FROM sweeps WHERE run_id = 2 AND sweep = 200; DELETE FROM null_values WHERE comparison_id = 1 AND sample = 3",
    );
    let merged = lab.shell("minifield merge cut.db minifield.db --db other.db");
    let is_named = |what: &&str| merged.err.contains(what);
    assert!(merged.status == Some(2), "{merged:?}");
    assert!(
        ["all of cut.db", "run 2 of minifield.db", "comparison 1 of minifield.db"].iter().all(is_named),
        "{merged:?}"
    );
    assert_eq!(lab.json("check --db other.db").len(), 3);

    lab.tamper(
        "minifield.db",
        "UPDATE runs SET fixed_sweeps = 500, status = 'unfinished'; UPDATE chains SET finished = 0",
    );
    lab.refused("resume", "cannot go on: run 2 (");
    let statuses: Vec<_> = lab.json("runs").iter().map(|run| run["status"].clone()).collect();
    assert_eq!(statuses, ["complete", "unfinished", "complete"]);
}

#[test]
fn a_users_own_tables_are_no_damage() {
    let lab = filled();
    let db = rusqlite::Connection::open(lab.path("minifield.db")).unwrap();
    let flags = rusqlite::functions::FunctionFlags::SQLITE_DETERMINISTIC;
    db.create_scalar_function("mine", 1, flags, |call| call.get::<i64>(0)).unwrap();
    db.execute_batch(
        "CREATE TABLE notes (x CHECK (x > 0)); PRAGMA ignore_check_constraints = 1; INSERT INTO notes VALUES (-1);
         CREATE TABLE more (x CHECK (mine(x))); INSERT INTO more VALUES (1)",
    )
    .unwrap();
    for command in ["check", "summary", "extend --run 1 --sweeps 450", "delete --run 2", "merge minifield.db --db b.db"]
    {
        lab.ok(command);
    }
}

#[test]
fn a_damaged_study_holds_no_other_back_and_can_be_deleted() {
    let lab = Lab::new();
    lab.ok("compare $INPUTS/house.txt --null degrees --samples 20 --seed 1 --db minifield.db");
    lab.ok("compare $INPUTS/house.txt --null degrees --samples 20 --seed 2 --shard 0/2 --db minifield.db");
    lab.tamper("minifield.db", "UPDATE study_observables SET observed = 7 WHERE study_id = 1");
    lab.refused("resume --missing", "study 1 does not match");
    let checked = lab.shell("minifield check --format csv").out;
    assert!(checked.contains("complete,damaged") && checked.contains("complete,sound"), "{checked}");
    lab.ok("delete --comparison 1");
    lab.ok("check");
}
