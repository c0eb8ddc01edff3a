//! Helpers that start the program on a file.

use std::process::{Command, Output};

use serde_json::Value;

/// Runs `command` with a file of the given content as its first argument.
pub(crate) fn run(content: impl AsRef<[u8]>, command: &str) -> Output {
    run_among(content, &[], command).0
}

/// The same beside other files, each with its name. Also returns what the program left in `out`.
pub(crate) fn run_among(
    content: impl AsRef<[u8]>,
    files: &[(&str, &str)],
    command: &str,
) -> (Output, String) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("points.csv"), content).unwrap();
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let mut words = command.split_whitespace();
    let mut program = Command::new(env!("CARGO_BIN_EXE_maxrs"));
    let output = program
        .current_dir(&folder)
        .args(words.next())
        .arg("points.csv")
        .args(words)
        .output()
        .unwrap();
    (
        output,
        std::fs::read_to_string(folder.path().join("out")).unwrap_or_default(),
    )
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

/// All the results of the JSON output.
pub(crate) fn results(content: impl AsRef<[u8]>, command: &str) -> Vec<Value> {
    let output = text(content, &format!("{command} --format json"));
    serde_json::from_value(serde_json::from_str::<Value>(&output).unwrap()["results"].take())
        .unwrap()
}

/// Checks the first result's weight, and that the notes mention each of `parts`.
#[track_caller]
pub(crate) fn finds(content: impl AsRef<[u8]>, command: &str, weight: f64, parts: &[&str]) {
    let output = run(&content, &format!("{command} --format json"));
    let notes = String::from_utf8(output.stderr).unwrap();
    let result = serde_json::from_slice::<Value>(&output.stdout).unwrap_or_default();
    let context = format!(
        "{command}\n{}\n{notes}",
        String::from_utf8_lossy(content.as_ref())
    );
    assert_eq!(
        result["results"][0]["weight"].as_f64(),
        Some(weight),
        "{context:.2000}"
    );
    assert!(
        parts.iter().all(|part| notes.contains(part)),
        "{context:.2000}"
    );
}
