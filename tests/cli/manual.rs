//! The commands that the README and `--help` show do work.

use crate::harness::*;

#[test]
#[ignore = "slow"]
fn the_readme_works_and_its_report_is_reproducible() {
    let lab = Lab::new();
    let readme = include_str!("../../README.md");
    let lines = readme.split("```sh\n").skip(1).flat_map(|block| block.split("```").next().unwrap().lines());
    let (paper, others): (Vec<&str>, Vec<&str>) =
        lines.filter_map(|line| line.strip_prefix("minifield ")).partition(|line| line.starts_with("reproduce"));
    let first = paper[0];
    assert!(readme.contains(&format!("cargo run --release -- {}", first.split("  ").next().unwrap())));
    let said = lab.ok(first).err;
    assert!(first.starts_with("reproduce") && !said.contains("warning") && !said.contains("not drawn"), "{said}");
    crate::report::assert_whole(&lab, "minifield-report");
    let verdicts = lab.text("minifield-report/verdicts.csv");
    let verdict = |claim: &str| verdicts.lines().find(|line| line.contains(claim)).unwrap();
    assert!(
        verdict("γ = 1/2 at β = 2.1").contains("differs")
            && verdict("γ = 1/2 at β = 3").contains("agrees")
            && verdict("Multigraphs: γ = 1/(β − 1) at β = 3").contains("agrees")
    );

    let database = lab.read("minifield.db");
    assert!(lab.ok("reproduce --out again").err.contains("nothing to sample"));
    lab.ok("report --out alone");
    assert!(lab.read("minifield.db") == database);
    for folder in ["again", "alone"] {
        assert_eq!(lab.files(folder), lab.files("minifield-report"));
        for file in lab.files(folder) {
            assert!(
                lab.read(&format!("{folder}/{file}")) == lab.read(&format!("minifield-report/{file}")),
                "{file} differs"
            );
        }
    }
    let rest: Vec<Ran> = others.into_iter().map(|command| lab.ok(command)).collect();
    assert!(rest.len() >= 6);
}

#[test]
fn every_help_ends_with_an_example_that_works_and_every_flag_is_documented() {
    let lab = Lab::new();
    let order = [
        "run",
        "resume",
        "extend",
        "measure",
        "runs",
        "summary",
        "query",
        "fit",
        "fit cutoff",
        "fit scaling",
        "fit curve",
        "fit suppression",
        "plot",
        "predict",
        "report",
        "export",
        "generate",
        "inspect",
        "compare",
        "comparisons",
        "randomise",
        "merge",
        "check",
        "delete",
        "completions",
        "man",
        "reproduce",
        "",
    ];
    let docs = include_str!("../../docs/commands.md");
    for command in order {
        let help = lab.ok(&format!("{command} --help")).out;
        let example = help.trim_end().lines().last().unwrap().trim().strip_prefix("minifield ").unwrap();
        assert!(example.starts_with(command) && docs.contains(&format!("`{command}")), "{command}");
        // The README's test runs the preset in full.
        lab.ok(&if example.starts_with("reproduce") { format!("{example} --dry-run") } else { example.into() });
        for flag in help.lines().filter_map(|line| line.trim().split(' ').next()).filter(|word| word.starts_with("--"))
        {
            assert!(
                docs.contains(flag.trim_end_matches([',', ';', '.'])),
                "{flag} of {command} is not in docs/commands.md"
            );
        }
    }
    let help = lab.ok("--help").out;
    let listed = help
        .split("Commands:\n")
        .nth(1)
        .unwrap()
        .lines()
        .take_while(|line| !line.is_empty())
        .filter(|line| !line.starts_with("   "));
    assert!(
        listed.filter_map(|line| line.split_whitespace().next()).all(|name| name == "help" || order.contains(&name))
    );
    assert!(lab.files("man1").contains(&"minifield-fit-cutoff.1".into()));
}
