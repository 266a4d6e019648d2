//! The certified share.

use plait_bench::report::Scoreboard;

use crate::{VERSION_1, assert_shows, load, table};

/// The fixture, in which the portfolio has certified one `unsat` of two, and `rcp` has had one refused.
fn certified() -> String {
    let mark = |text: String, (at, check): (&str, &str)| {
        let reply = format!(r#""answer":"unsat","at":{at},"engine":"rcp""#);
        text.replace(&reply, &format!(r#"{reply},"certificate":"{check}""#))
    };
    [("0.1", "valid"), ("2.5", "missing"), ("8.0", "refused")].into_iter().fold(VERSION_1.into(), mark)
}

#[test]
fn every_form_of_the_report_has_the_share() {
    let results = load(&[&certified()]).unwrap();
    let board = Scoreboard::new(&results, None);
    let lines = [
        "Certificates",
        "contestant unsat certified refused share",
        "portfolio 2 1 0 50.0%",
        "rcp 1 0 1 0.0%",
        "",
    ];
    assert_shows(&board.to_string(), &lines);
    assert!(board.to_string().contains("\"rcp\" had its certificate refused for 1 problem"));
    assert!(board.html().unwrap().contains(r#"["portfolio","2","1","0","50.0%"]"#));
    assert!(board.cactus_svg().unwrap().contains("50.0% of unsat certified"));
    let mut exported = Vec::new();
    board.write_csv(&mut exported).unwrap();
    let lines = csv::Reader::from_reader(&exported[..]).into_records().map(Result::unwrap);
    let marks: Vec<String> = lines.map(|line| line[16].to_owned()).filter(|mark| !mark.is_empty()).collect();
    assert_eq!(marks, ["refused", "valid", "missing"]);
}

#[test]
fn a_certificate_settles_a_dispute() {
    assert_shows(&table(&[VERSION_1]), &["set/b/contested.smt2 other disputed sat unknown"]);
    assert_shows(&table(&[&certified()]), &["set/b/contested.smt2 other wrong sat unknown"]);
}

#[test]
fn results_without_certificates_say_nothing_of_them() {
    assert!(!table(&[VERSION_1]).to_lowercase().contains("certif"));
}
