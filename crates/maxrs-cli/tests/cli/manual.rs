//! The commands in the README and the manual.

use std::path::Path;
use std::process::Command;

#[test]
fn every_sample_runs() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("docs")).unwrap();
    for page in ["README.md", "docs/cli.md"] {
        let text = std::fs::read_to_string(root.join(page)).unwrap();
        let starts = ["maxrs ", "cargo run --release -p maxrs-cli -- "];
        let samples: Vec<_> = text
            .lines()
            .filter_map(|line| starts.iter().find_map(|start| line.strip_prefix(start)))
            .collect();
        assert!(!samples.is_empty(), "{page}");
        for sample in samples {
            let placed = |word: &str| {
                if word.starts_with("examples/") {
                    root.join(word)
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
        }
    }
}
