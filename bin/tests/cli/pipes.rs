use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout};

use crate::{HOPELESS, run, start};

/// A process that has shown itself to be alive by an echo, and has been sent `script`. Its input stays open.
fn session(script: &str) -> (Child, BufReader<ChildStdout>) {
    let mut child = start(&["-v"]);
    let mut replies = BufReader::new(child.stdout.take().unwrap());
    write!(child.stdin.as_ref().unwrap(), "(echo \"ready\"){script}").unwrap();
    let mut line = String::new();
    replies.read_line(&mut line).unwrap();
    assert_eq!(line, "\"ready\"\n");
    (child, replies)
}

/// The first line of the trace comes from inside a check.
fn wait_until_solving(child: &mut Child) {
    child.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
}

fn interrupt(child: &Child) {
    // SAFETY: the child has not been waited for, so the id is still its own.
    unsafe { libc::kill(child.id() as i32, libc::SIGINT) };
}

#[test]
fn ctrl_c_answers_the_running_check_and_ends_the_script() {
    let (mut child, replies) = session(&format!("{HOPELESS} (check-sat) (echo \"not reached\")"));
    wait_until_solving(&mut child);
    interrupt(&child);
    assert_eq!(std::io::read_to_string(replies).unwrap(), "unknown\n");
    assert_eq!(child.wait().unwrap().code(), Some(130));
}

#[test]
fn ctrl_c_ends_an_idle_session() {
    let (mut child, replies) = session("");
    interrupt(&child);
    assert_eq!(std::io::read_to_string(replies).unwrap(), "");
    assert_eq!(child.wait().unwrap().code(), Some(130));
}

#[test]
fn a_closed_pipe_ends_the_process_even_in_a_check() {
    for script in ["(check-sat)".to_owned(), format!("{HOPELESS} (check-sat)")] {
        let (mut child, replies) = session("");
        drop(replies);
        let mut input = child.stdin.take().unwrap();
        input.write_all(script.as_bytes()).unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(0));
    }
}

#[test]
fn the_total_time_limit_ends_the_process_as_in_z3() {
    assert_eq!(run(&["-T:1"], &format!("{HOPELESS} (check-sat)")), (0, "timeout\n".into(), String::new()));
}
