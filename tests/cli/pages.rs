//! What the pages on networks say, and how much.

use crate::harness::{Lab, project};

fn teams() -> String {
    project().join("data/teams.csv").display().to_string()
}

fn files_within(lab: &Lab, folder: &str) -> usize {
    lab.shell(&format!("find {folder} -type f")).out.lines().count()
}

#[test]
fn a_cohort_gets_one_page_few_files_and_few_lines() {
    let lab = Lab::new();
    let connectome = project().join("data/connectome.csv");
    lab.ok(&format!(
        "randomise {} --weighted --null links --count 24 --seed 1 --out subjects/s.csv",
        connectome.display()
    ));
    let said = lab.ok("compare subjects/* --weighted --samples 20 --seed 1 --out page --db a.db").err;
    let remarks = said.lines().filter(|line| line.starts_with("note") || line.starts_with("warning"));
    assert!(remarks.count() <= 12 && said.lines().count() <= 16 && said.contains("all 24 networks"), "{said}");
    assert!(said.contains("Of 24 networks, compared with random graphs with the same degrees: higher"), "{said}");
    lab.ok("report --db a.db --out again");
    assert!(files_within(&lab, "page") <= 80 && files_within(&lab, "again") <= 80);
    let page = lab.text("page/index.html");
    assert!(
        page.contains("median z") && page.contains("each of 24 networks") && page.matches("/index.html").count() == 24
    );
    assert!(
        lab.text("page/24_s_24_csv/index.html").contains("<svg")
            && lab.text("page/1_s_01_csv/samples.csv").lines().count() == 61
    );
}

#[test]
fn a_page_states_the_command_that_gives_it() {
    let lab = Lab::new();
    lab.shell(&format!("cp {} 'my teams.csv'", teams()));
    lab.ok("compare 'my teams.csv' --connected --columns 2,1 --club-degrees 6 --samples 100 --seed 5 --db a.db");
    lab.ok("report --db a.db --out first");
    let page = lab.text("first/index.html");
    let command = page.split("<pre>minifield ").nth(1).unwrap().split("</pre>").next().unwrap().replace("&apos;", "'");
    assert!(
        command.contains("--connected") && page.contains("Only connected graphs") && page.contains("Westfall"),
        "{command}"
    );
    lab.ok(&format!("{command} --out second"));
    assert_eq!(lab.text("first/comparison.csv"), lab.text("second/comparison.csv"));
    assert!(page.contains("<tr class=\"finding\"><td class=\"text\" data-label=\"statistic\">triangles<"));
    let assortativity = page.lines().find(|line| line.contains("\">assortativity</td>")).unwrap();
    assert!(assortativity.contains("data-label=\"ratio\">-<") && !page.contains(">-0.0<") && !page.contains(">-0<"));
}

#[test]
fn a_long_list_of_findings_becomes_a_count() {
    let degrees = "--statistics triangles,clustering,local_clustering,distances,path_length,efficiency,small_world";
    let lab = Lab::new();
    lab.write(
        "ring.txt",
        (0..100).flat_map(|node| [1, 2].map(|step| format!("{node} {}\n", (node + step) % 100))).collect::<String>(),
    );
    let said = lab.ok(&format!("compare ring.txt --null degrees {degrees} --seed 1")).err;
    assert!(said.contains("rows stand out. The strongest are") && said.matches("(z = ").count() == 5, "{said}");
}

#[test]
fn labels_stay_different_harmless_and_readable() {
    let lab = Lab::new();
    let names = [
        "a_very_long_name_of_a_subject_that_goes_on_and_on_and_on_1",
        "a_very_long_name_of_a_subject_that_goes_on_and_on_and_on_2",
        "网络\u{1}",
    ];
    names.iter().for_each(|name| lab.write(&format!("{name}.csv"), std::fs::read(teams()).unwrap()));
    lab.ok("compare *.csv --null degrees --seed 1 --out page");
    let svg = lab.text("page/z_scores.svg");
    assert!(svg.contains("on_1.csv") && svg.contains("on_2.csv") && svg.contains("网络") && !svg.contains('\u{1}'));
    assert!(lab.text("page/index.html").contains("<img src=\"z_scores.svg\""));
}

#[test]
fn a_full_disk_loses_neither_the_table_nor_an_earlier_report() {
    let lab = Lab::new();
    let command = format!("compare {} --null degrees --format csv --out page", teams());
    let cramped = format!("trap '' XFSZ; ulimit -f 40; minifield {command} --seed 2");
    let ran = lab.shell(&cramped);
    assert!(ran.status == Some(1) && ran.out.contains("triangles") && files_within(&lab, "page") == 0, "{ran:?}");
    lab.ok(&format!("{command} --seed 1"));
    let before = (lab.files("page"), lab.text("page/index.html"), lab.text("page/comparison.csv"));
    assert_eq!(lab.shell(&cramped).status, Some(1));
    assert!(before == (lab.files("page"), lab.text("page/index.html"), lab.text("page/comparison.csv")));
}
