//! The commands in the README and the manual.

use std::path::{Path, PathBuf};
use std::process::Command;

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn page(name: &str) -> String {
    std::fs::read_to_string(root().join(name))
        .unwrap()
        .replace("\r\n", "\n")
}

/// What the program prints for these words, in a folder of its own.
fn output_of(sample: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("docs")).unwrap();
    let placed = |word: &str| {
        if word.starts_with("examples/") {
            root().join(word)
        } else {
            word.into()
        }
    };
    let mut program = Command::new(env!("CARGO_BIN_EXE_maxrs"));
    let output = program
        .current_dir(&folder)
        .args(sample.split_whitespace().map(placed))
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{sample}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn every_sample_runs() {
    for name in ["README.md", "docs/cli.md"] {
        let text = page(name);
        let starts = ["maxrs ", "cargo run --release -p maxrs-cli -- "];
        let samples = text
            .lines()
            .filter_map(|line| starts.iter().find_map(|it| line.strip_prefix(it)));
        assert!(samples.map(output_of).count() > 0, "{name}");
    }
}

#[test]
fn the_guide_shows_what_its_commands_print() {
    let text = page("docs/guide.md");
    let blocks = Vec::from_iter(text.split("```console\n$ maxrs ").skip(1));
    assert_eq!(blocks.len(), 5);
    for block in blocks {
        let (sample, shown) = block.split("```").next().unwrap().split_once('\n').unwrap();
        assert_eq!(output_of(sample), shown, "{sample}");
    }
}
