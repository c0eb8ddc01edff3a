//! Helpers that start the program on a file.

use std::process::{Command, Output};

use serde_json::Value;

/// Runs `command` with a file of the given content as its first argument.
pub(crate) fn run(content: impl AsRef<[u8]>, command: &str) -> Output {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("points.csv"), content).unwrap();
    let mut words = command.split_whitespace();
    let mut program = Command::new(env!("CARGO_BIN_EXE_maxrs"));
    program
        .current_dir(&folder)
        .args(words.next())
        .arg("points.csv")
        .args(words)
        .output()
        .unwrap()
}

pub(crate) fn text(content: impl AsRef<[u8]>, command: &str) -> String {
    let output = run(content, command);
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

/// What a run that succeeds says on standard error.
pub(crate) fn notes(content: impl AsRef<[u8]>, command: &str) -> String {
    let output = run(content, command);
    assert!(output.status.success());
    String::from_utf8(output.stderr).unwrap()
}

/// The first result of the JSON output.
pub(crate) fn best(content: impl AsRef<[u8]>, command: &str) -> Value {
    let output = text(content, &format!("{command} --format json"));
    serde_json::from_str::<Value>(&output).unwrap()["results"][0].take()
}

/// Checks that the run fails as an error should, and mentions each of `parts`.
#[track_caller]
pub(crate) fn refuses(content: impl AsRef<[u8]>, command: &str, parts: &[&str]) {
    let output = run(content, command);
    let message = String::from_utf8(output.stderr).unwrap();
    assert_eq!(
        (output.status.code(), output.stdout.len()),
        (Some(2), 0),
        "{message}"
    );
    assert!(parts.iter().all(|part| message.contains(part)), "{message}");
}
