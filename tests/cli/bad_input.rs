//! Wrong calls and unusable files exit 2, name the cause, and change nothing.

use crate::harness::*;

const SMALL: &str = "run --weights scale-free:3 --nodes 100 --sweeps 50 --burn-in 10 --seed 1";

#[test]
fn a_wrong_call_creates_nothing() {
    let lab = Lab::new();
    for (flags, cause) in [
        ("--weights scale-free:2 --nodes 10", "above 2"),
        ("--weights scale-free:1.8 --nodes 10", "power:β,max=M"),
        ("--weights scale-free:2.1,scale-free:3 --nodes 10", "--weights again"),
        ("--weights poisson:4 --nodes 1,024", "write 1024"),
        ("--weights poisson:4 --nodes 2^9-2^11", "2^10..2^14"),
        ("--beta 2.5 --nodes 10", "an example is: minifield run --weights"),
        ("--weights zipf:2 --nodes 10", "scale-free:2.1"),
        ("--weights power:2 --nodes 10", "--links"),
        ("--weights file:absent.txt --nodes 10", "absent.txt"),
        ("--weights file:$INPUTS/house.txt --nodes 10", "no rows"),
        ("--weights poisson:4 --nodes 100,5 --links 11", "at most 10 links"),
        ("--weights uniform:3-3 --nodes 7", "parity"),
        ("--weights uniform:2-5 --nodes 7 --ensemble tree", "leaves"),
        ("--weights file:$INPUTS/gap-weights.txt --nodes 8 --links 12", "Erdős–Gallai"),
        ("--weights file:$INPUTS/gap-weights.txt --nodes 20 --method metropolis", "cannot move"),
        ("--weights poisson:4 --nodes 2^40", "limit"),
        ("--weights poisson:400 --nodes 1e7", "limit"),
        ("--weights poisson:4 --nodes 2^24 --memory 100M", "MiB of memory"),
        ("--weights poisson:4 --nodes 10 --sweeps 0", "at least 1"),
        ("--weights poisson:4 --nodes 10 --sweeps 5 --precision 0.1", "cannot be used with"),
        ("--weights poisson:4 --nodes 10 --seed 18446744073709551616", "seed"),
        ("--weights poisson:4 --nodes 10 --shard 0/2", "--seed"),
        ("--weights poisson:4 --nodes 10 --shard 2/2 --seed 1", "I/K"),
        ("--weights poisson:4 --nodes 10 --db absent/x.db", "absent/x.db"),
    ] {
        lab.refused(&format!("run {flags}"), cause);
    }
    for command in [
        "runs",
        "summary",
        "resume",
        "fit cutoff",
        "report",
        "query 'SELECT 1'",
        "delete --run 1",
        "export --run 1 --out x.gml",
        "merge other.db",
    ] {
        lab.refused(command, "does not exist");
    }
    assert_eq!(lab.files("."), [""; 0]);
}

#[test]
fn choices_are_taken_in_any_letter_case() {
    let lab = Lab::new();
    let rows = lab.json(&format!("{SMALL} --ensemble Tree,MULTI --method Metropolis"));
    assert_eq!((&rows[0]["ensemble"], &lab.json("runs")[1]["method"]), (&"tree".into(), &"metropolis".into()));
    assert_eq!(lab.json("query --example Max_Degree"), lab.json("query --example max_degree"));
    lab.refused(&format!("{SMALL} --ensemble simpel"), "simple, multi, tree");
}

#[test]
fn a_forgotten_db_flag_is_pointed_out() {
    let lab = Lab::new();
    lab.ok(&format!("{SMALL} --db 'my runs.db'"));
    lab.write("other.db", "not ours");
    lab.refused("summary", "--db (such as 'my runs.db')");
    lab.refused("fit cutoff 'my runs.db'", "an example is: minifield fit cutoff");
    assert!(lab.ok("report --db 'my runs.db'").err.contains("add --db 'my runs.db' to those commands"));
}

#[test]
fn models_that_are_only_just_possible_finish() {
    let lab = Lab::new();
    for (flags, max_degree) in [
        ("--weights poisson:4 --nodes 8 --links 28", 7.0..=7.0),
        ("--weights uniform:3-3 --nodes 20", 3.0..=3.0),
        ("--weights scale-free:3 --nodes 2 --ensemble tree", 1.0..=1.0),
        ("--weights scale-free:2.001 --nodes 5", 3.0..=4.0),
        ("--weights scale-free:3 --nodes 10 --links 5 --ensemble simple,multi", 1.0..=1.0),
        ("--weights poisson:1 --nodes 4 --links 0 --ensemble simple,multi", 0.0..=0.0),
        ("--weights scale-free:3 --nodes 1 --ensemble multi", 2.0..=2.0),
    ] {
        for method in ["auto", "metropolis"] {
            let ran = lab.ok(&format!("run {flags} --method {method} --seed 1 --format json"));
            let rows: Vec<_> = serde_json::from_str(&ran.out).unwrap();
            assert!(max_degree.contains(&number(find(&rows, &[("observable", "max_degree")]), "mean")), "{flags}");
            let is_frozen = method == "metropolis" && flags.contains("3-3");
            assert_eq!(
                (ran.err.contains("warning:"), ran.err.contains("never moved")),
                (is_frozen, is_frozen),
                "{flags}: {}",
                ran.err
            );
        }
    }
    lab.ok("report");
}

#[test]
fn files_that_are_not_sound_databases_are_left_as_they_are() {
    let lab = Lab::new();
    lab.ok(SMALL);
    let whole = lab.read("minifield.db");
    lab.write("half.db", &whole[..whole.len() / 2]);
    lab.write("nearly.db", &whole[..whole.len() - 100]);
    lab.write("text.db", "a b\n");
    lab.write("newer.db", &whole);
    lab.tamper("newer.db", "PRAGMA user_version = 99");
    lab.tamper("other.db", "PRAGMA journal_mode = WAL; CREATE TABLE runs (x)");
    let names = lab.files(".");
    for (db, cause) in [
        ("half.db", "truncated"),
        ("nearly.db", "truncated"),
        ("text.db", "not a minifield"),
        ("newer.db", "newer"),
        ("other.db", "another program"),
    ] {
        let before = lab.read(db);
        for command in [SMALL, "runs", "resume", "report", "reproduce", "merge minifield.db"] {
            lab.refused(&format!("{command} --db {db}"), cause);
        }
        lab.refused(&format!("merge {db}"), cause);
        assert!(lab.read(db) == before && lab.read("minifield.db") == whole);
    }
    assert_eq!(lab.files("."), names);
}

#[test]
fn a_damaged_snapshot_or_checkpoint_is_named() {
    let lab = Lab::new();
    lab.ok(SMALL);
    lab.tamper("minifield.db", "UPDATE snapshots SET graph = zeroblob(800) WHERE chain = 0; UPDATE checkpoints SET state = x'00'; UPDATE chains SET finished = 0; UPDATE runs SET status = 'unfinished'");
    let before = lab.read("minifield.db");
    lab.refused("export --run 1 --out x.gml", "checksum");
    lab.refused("merge minifield.db --db all.db", "checksum");
    lab.refused("resume", "checkpoint");
    assert!(lab.read("minifield.db") == before && lab.files(".") == ["minifield.db"]);
    lab.ok("export --run 1 --chain 1 --out x.gml");
}

#[test]
fn a_closed_pipe_is_no_error() {
    let lab = Lab::new();
    lab.ok("run --weights poisson:2 --nodes 10 --seed 1");
    for command in
        ["query 'SELECT * FROM sweeps' --format csv", "generate --weights poisson:9 --nodes 2e4 --seed 1 --out -"]
    {
        let ran = lab.shell(&format!("(minifield {command}; echo $? >&2) | head -n 1"));
        assert_eq!((ran.out.lines().count(), ran.err.as_str()), (1, "0\n"));
    }
}
