//! Reading, merging and refusing results files.

use crate::{VERSION_1, load, table};

fn refusal(contents: &[&str]) -> String {
    load(contents).unwrap_err().to_string()
}

/// The fixture less the lines that mention `left_out`.
fn without(left_out: &str) -> String {
    VERSION_1.split_inclusive('\n').filter(|line| !line.contains(left_out)).collect()
}

#[test]
fn later_additions_and_an_unfinished_line_are_skipped() {
    let extended =
        VERSION_1.replace("{\"type\"", "{\"added\":[1],\"type\"") + "{\"type\":\"added\"}\n{\"type\":\"ru";
    assert_eq!(table(&[&extended]), table(&[VERSION_1]));
}

#[test]
fn parts_merge_to_the_whole() {
    let whole = table(&[VERSION_1]);
    let shard = |left_out, index| {
        without(left_out).replace(r#""index":1,"count":1"#, &format!(r#""index":{index},"count":2"#))
    };
    let (first, second) = (shard("set/b", 1), shard("set/a", 2));
    assert_eq!(table(&[&second, &first]), whole);
    assert_eq!(table(&[&format!("{first}{second}")]), whole);
    assert_eq!(table(&[&without("\"other\""), VERSION_1]), whole);
    assert!(table(&[&first]).contains("cover 1 of 2 shards; missing: 2/2"));
}

#[test]
fn results_that_do_not_belong_together_are_refused() {
    let differences = [
        ("\"timeout\":10.0", "\"timeout\":5.0", "settings"),
        ("0000000000000002", "0000000000000003", "executable of \"other\""),
        ("\"{}\"", "\"-fast\"", "arguments of \"other\""),
        ("000000000000000a", "000000000000000f", "easy.smt2\" had another text"),
    ];
    for (old, new, complaint) in differences {
        assert!(refusal(&[VERSION_1, &VERSION_1.replace(old, new)]).contains(complaint), "{complaint}");
    }
}

#[test]
fn bad_files_are_refused_with_their_line() {
    assert!(refusal(&[""]).ends_with(":1: not a results file of plait bench"));
    assert!(refusal(&["{\"type\":\"plait-bench\",\"version\":2}\n"]).contains("needs a newer Plait"));
    assert!(refusal(&[&VERSION_1.replace("\"memout\"", "memout")]).contains(":16: not a valid record"));
    assert!(refusal(&[&without("\"external\"")]).contains(":13: a run comes before"));
}
