//! `--memory`, with real files.

use std::fmt::Write as _;

use crate::run::{best, refuses};

fn many_points() -> String {
    (0..40_000_u64).fold("x,y,weight\n".to_owned(), |mut text, step| {
        writeln!(
            text,
            "{},{},{}",
            step * 7919 % 10_007,
            step * 104_729 % 9973,
            step % 5
        )
        .unwrap();
        text
    })
}

#[test]
fn a_small_budget_gives_the_same_weight() {
    // The last row turns both the coordinates and the weights into floats.
    for points in [many_points(), many_points() + "0.5,0.5,0.25\n"] {
        for query in ["rect --width 90 --height 70", "circle --radius 40"] {
            assert_eq!(
                best(&points, &format!("{query} --memory 64KiB"))["weight"],
                best(&points, query)["weight"]
            );
        }
    }
    refuses(
        "x,y\n0,0",
        "rect --width 1 --height 1 --memory 63KiB",
        &["the least budget is 64KiB"],
    );
    refuses(
        "x,y\n0,0",
        "rect --width 1 --height 1 --memory 3parsecs",
        &["a size with a unit"],
    );
}

#[cfg(unix)]
mod limited {
    use std::io::Write;
    use std::path::Path;
    use std::process::{Child, Command, Stdio};

    /// Starts a sweep over standard input, after a line of shell.
    fn start(setup: &str, folder: &Path) -> Child {
        let script = format!(
            "{setup}; exec \"$0\" rect - --width 90 --height 70 --memory 64KiB --algorithm \
             distribution-sweep"
        );
        let mut command = Command::new("sh");
        command
            .args(["-c", &script, env!("CARGO_BIN_EXE_maxrs")])
            .env("TMPDIR", folder);
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        // A run that fails early closes the pipe.
        let _ = child
            .stdin
            .as_mut()
            .unwrap()
            .write_all(super::many_points().as_bytes());
        child
    }

    fn outcome(setup: &str, folder: &Path) -> (Option<i32>, String) {
        let output = start(setup, folder).wait_with_output().unwrap();
        (
            output.status.code(),
            String::from_utf8(output.stderr).unwrap(),
        )
    }

    #[test]
    fn few_descriptors_suffice_and_faults_are_named() {
        let folder = tempfile::tempdir().unwrap();
        assert_eq!(
            outcome("ulimit -n 16", folder.path()),
            (Some(0), String::new())
        );
        let (status, message) = outcome("trap '' XFSZ; ulimit -f 100", folder.path());
        assert!(
            status == Some(2)
                && message.contains("temporary file")
                && message.contains("too large"),
            "{message}"
        );
        let (status, message) = outcome(":", &folder.path().join("missing"));
        assert!(
            status == Some(2) && message.contains("missing"),
            "{message}"
        );
        assert_eq!(folder.path().read_dir().unwrap().count(), 0);
    }

    #[test]
    fn a_killed_run_leaves_no_file() {
        let folder = tempfile::tempdir().unwrap();
        let mut child = start(":", folder.path());
        let rows = super::many_points().replace("x,y,weight\n", "").repeat(8);
        child
            .stdin
            .as_mut()
            .unwrap()
            .write_all(rows.as_bytes())
            .unwrap();
        child.kill().unwrap();
        assert_eq!(
            (
                child.wait().unwrap().code(),
                folder.path().read_dir().unwrap().count()
            ),
            (None, 0)
        );
    }
}
