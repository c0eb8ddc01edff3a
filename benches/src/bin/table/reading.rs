//! The rows for the command line, which must have been built beside this program.

use std::io::{BufWriter, Write};
use std::process::Command;

use maxrs_benches::{Workload, with_random_weights};

use crate::measure::{median, seconds};
use crate::report::Options;

/// A line of the file, from x, y and the weight.
type Row = fn(f64, f64, f64) -> String;

pub(crate) fn csv(options: &Options) {
    let table = options.table(
        "From CSV to the answer",
        "Numbers, 10M rows | File (MB) | Time (s) | MB/s | Bar",
    );
    let forms: [(_, Row); 3] = [
        ("integers, no weight", |x, y, _| format!("{x:.0},{y:.0}")),
        ("two decimals, integer weights", |x, y, weight| {
            format!("{x:.2},{y:.2},{:.0}", 1000.0 * weight)
        }),
        ("full floats", |x, y, weight| format!("{x},{y},{weight}")),
    ];
    for (name, row) in forms {
        table.row(name, || {
            let mut file =
                BufWriter::new(tempfile::NamedTempFile::new().expect("a temporary file"));
            let header = if row(0.0, 0.0, 0.0).split(',').count() == 2 {
                "x,y"
            } else {
                "x,y,weight"
            };
            let points = with_random_weights(
                &Workload::Towns.points(10_000_000, options.seed),
                options.seed,
            );
            let mut lines = [header.into()]
                .into_iter()
                .chain(points.into_iter().map(|(x, y, weight)| row(x, y, weight)));
            lines
                .try_for_each(|line| writeln!(file, "{line}"))
                .and_then(|()| file.flush())
                .expect("room for the file");
            let mut command = Command::new(
                std::env::current_exe()
                    .expect("this program has a path")
                    .with_file_name("maxrs"),
            );
            command
                .arg("rect")
                .arg(file.get_ref().path())
                .args(["--width=1000", "--height=1000"]);
            let mut run = || {
                assert!(
                    command
                        .output()
                        .expect("maxrs-cli is built")
                        .status
                        .success()
                )
            };
            let time = median((0..5).map(|_| seconds(&mut run).0).collect());
            let size = file
                .get_ref()
                .as_file()
                .metadata()
                .expect("the file exists")
                .len() as f64
                / 1e6;
            format!(
                "{size:.0} | {time:.2} | {:.0} | 150{}",
                size / time,
                if size / time < 150.0 {
                    " **missed**"
                } else {
                    ""
                }
            )
        });
    }
}
