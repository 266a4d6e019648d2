//! The exit status of `plait-check`.

use std::ffi::OsString;

use crate::examples::EXAMPLES;

#[test]
fn the_status_tells_the_verdict() {
    let directory = tempfile::tempdir().unwrap();
    let files: [(&str, &[u8]); 3] = [
        ("SCRIPT", EXAMPLES[0].script.as_bytes()),
        ("PROOF", EXAMPLES[0].certificate.as_bytes()),
        ("BYTES", b"\xff"),
    ];
    for (name, bytes) in files {
        std::fs::write(directory.path().join(name), bytes).unwrap();
    }
    let argument = |word: &str| -> OsString {
        if word.starts_with(char::is_uppercase) { directory.path().join(word).into() } else { word.into() }
    };
    for (line, status) in [
        ("SCRIPT PROOF", 0),
        ("--work=100000 -- SCRIPT PROOF", 0),
        ("--version", 0),
        ("PROOF SCRIPT", 1),
        ("SCRIPT BYTES", 1),
        ("SCRIPT", 2),
        ("SCRIPT MISSING", 2),
        ("SCRIPT PROOF --work", 2),
        ("--fast SCRIPT PROOF", 2),
        ("SCRIPT --work 10 PROOF", 3),
    ] {
        assert_eq!(plait_check::command::run(line.split(' ').map(argument)), status, "{line}");
    }
}
