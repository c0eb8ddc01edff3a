//! The rows for points that do not fit in memory.

use std::error::Error;
use std::process::Command;

use maxrs::{Algorithm, MaxRs, Storage};
use maxrs_benches::{
    DiskSweep, Workload, disk_sweep, peak_resident_mib, towns_stream, uniform_stream,
};
use maxrs_external::disk::Budget;

use crate::measure::{cost, seconds};
use crate::report::{Options, short, verdict};

/// If this is set, the process does one large run, so that its peak memory is that run's.
pub(crate) const RUN_VARIABLE: &str = "MAXRS_TABLE_RUN";

const LARGE: usize = 100_000_000;
const LARGE_BUDGET: usize = 64 << 20;

pub(crate) fn transfers(options: &Options) {
    let table = options.table(
        "Block transfers",
        "Points | Auto | Bar | Distribution sweep | Bar | Naive sweep | aSB-tree | \
         Baselines / distribution sweep",
    );
    for (count, bar) in [(250_000, 25_292.0), (1_000_000, 103_149.0)] {
        table.row(&short(count), || {
            let points: Vec<_> = uniform_stream(options.seed)
                .take(count)
                .map(|point| point.map(|at| at as i32))
                .collect();
            let budget = Budget {
                memory: 1 << 20,
                block: 4096,
            };
            let optimum = maxrs::exact_max_rs(&points, (1000, 1000))
                .expect("valid input")
                .weight();
            let [auto, sweep] = [Algorithm::Auto, Algorithm::DistributionSweep].map(|algorithm| {
                let storage = Storage::new(budget.memory).block_size(budget.block);
                let best = MaxRs::new((1000, 1000))
                    .algorithm(algorithm)
                    .solve_stream(&points, &storage)
                    .expect("valid input");
                assert_eq!(best.weight(), optimum);
                (best.blocks_read() + best.blocks_written()) as f64
            });
            let baselines = if options.baselines {
                let [naive, tree] = [DiskSweep::Naive, DiskSweep::AsbTree].map(|method| {
                    let (weight, transfers) = disk_sweep(&points, 1000, method, budget);
                    assert_eq!(weight as usize, optimum);
                    transfers as f64
                });
                format!(
                    "{naive} | {tree} | {:.0}, {:.0}",
                    naive / sweep,
                    tree / sweep
                )
            } else {
                "- | - | -".into()
            };
            format!(
                "{auto} | {} | {sweep} | {} | {baselines}",
                verdict(&[auto], (bar / 5.0_f64).floor()),
                verdict(&[sweep], bar)
            )
        });
    }
}

pub(crate) fn large(options: &Options) {
    let table = options.table(
        "100M points on disk",
        "Workload | Window | Algorithm | Weight | Peak memory (MiB) | Bar | \
         Bytes moved / input | Time (s) | Time a point / in memory",
    );
    for workload in [Workload::Uniform, Workload::Towns] {
        for (window, algorithm) in [1000, 100_000]
            .into_iter()
            .flat_map(|window| [(window, "auto"), (window, "sweep")])
        {
            table.row(
                &format!("{} | {window} | {algorithm}", workload.name()),
                || {
                    let points = workload.points(LARGE / 10, options.seed);
                    let in_memory = cost(&points, || {
                        maxrs::exact_max_rs(&points, (window, window)).map(drop)
                    })
                    .seconds;
                    drop(points);
                    let run = format!("{} {window} {algorithm} {}", workload.name(), options.seed);
                    let program = std::env::current_exe().expect("this program has a path");
                    let output = Command::new(program)
                        .env(RUN_VARIABLE, run)
                        .output()
                        .expect("this program starts");
                    let figures = String::from_utf8_lossy(&output.stdout);
                    let figures: Vec<f64> = figures
                        .split_whitespace()
                        .filter_map(|word| word.parse().ok())
                        .collect();
                    let [weight, peak, moved, time] = figures[..] else {
                        panic!("{}", String::from_utf8_lossy(&output.stderr))
                    };
                    let bar = verdict(&[peak], (LARGE_BUDGET >> 20) as f64 + 16.0);
                    format!(
                        "{weight} | {peak:.0} | {bar} | {moved:.1} | {time:.1} | {:.1}",
                        time / 10.0 / in_memory
                    )
                },
            );
        }
    }
}

pub(crate) fn run_alone(run: &str) -> Result<(), Box<dyn Error>> {
    let [workload, window, algorithm, seed] = run.split(' ').collect::<Vec<_>>()[..] else {
        return Err(run.into());
    };
    let algorithm = if algorithm == "auto" {
        Algorithm::Auto
    } else {
        Algorithm::DistributionSweep
    };
    let query = MaxRs::new([window.parse::<i32>()?; 2]).algorithm(algorithm);
    let storage = Storage::new(LARGE_BUDGET);
    let seed = seed.parse()?;
    let (time, best) = seconds(|| match workload {
        "uniform" => query.solve_stream(uniform_stream(seed).take(LARGE), &storage),
        _ => query.solve_stream(towns_stream(seed).take(LARGE), &storage),
    });
    let best = best?;
    let moved = (best.blocks_read() + best.blocks_written()) as f64 * best.block_size() as f64;
    let peak = peak_resident_mib().ok_or("no peak")?;
    println!(
        "{} {} {} {time}",
        best.weight(),
        peak,
        moved / (LARGE * size_of::<[f64; 2]>()) as f64
    );
    Ok(())
}
