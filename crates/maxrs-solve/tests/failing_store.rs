//! A device that fails at any one transfer gives an error that names the cause, never a wrong
//! answer.

use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use maxrs_core::{Boundary, Error, Packed, Packing};
use maxrs_solve::{Algorithm, Budget, Options, Problem, Request, Store, Subject};

/// Comes up short on one read, or is full on one write.
struct Flaky {
    bytes: Cursor<Vec<u8>>,
    transfers: Arc<AtomicU64>,
    fails_at: u64,
}

impl Read for Flaky {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.transfers.fetch_add(1, Relaxed) == self.fails_at {
            Ok(0)
        } else {
            self.bytes.read(buffer)
        }
    }
}

impl Write for Flaky {
    fn write(&mut self, buffer: &[u8]) -> io::Result<usize> {
        let fails = self.transfers.fetch_add(1, Relaxed) == self.fails_at;
        if fails {
            Err(io::Error::new(
                io::ErrorKind::StorageFull,
                "the disk is full",
            ))
        } else {
            self.bytes.write(buffer)
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for Flaky {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.bytes.seek(position)
    }
}

/// The transfers that the device saw, if the query succeeded and counted as many.
fn run(in_pieces: bool, fails_at: u64) -> Result<u64, Error> {
    let transfers = Arc::new(AtomicU64::new(0));
    let device = Flaky {
        bytes: Cursor::default(),
        transfers: transfers.clone(),
        fails_at,
    };
    let store = Store::on(
        Box::new(device),
        Path::new("scratch"),
        Budget {
            memory: 2048,
            block: 128,
        },
    );
    let algorithm = if in_pieces {
        Algorithm::Auto
    } else {
        Algorithm::DistributionSweep
    };
    let square = Subject::Rectangle {
        size: (5, 5).into(),
        rotate: false,
        minimize: false,
    };
    let problem = Problem::new(
        square,
        &Options {
            algorithm,
            ..Options::new(2, Boundary::Closed)
        },
        Request::Stream,
    )?;
    let mut points =
        (0..150).map(|step| Packed::new(&(step * 37 % 211, step * 11 % 47, step % 7 - 1)));
    let best = problem.solve_stream(
        store.clone(),
        Packing::of::<i32, i32>(),
        &mut |chunk, count| {
            chunk.extend(points.by_ref().take(count));
            Ok(())
        },
    )?;
    assert_eq!(
        best.covered().collect::<Result<Vec<_>, _>>()?.len() as u64,
        best.count()
    );
    assert_eq!(
        store.transfers().iter().sum::<u64>(),
        transfers.load(Relaxed)
    );
    Ok(transfers.load(Relaxed))
}

#[test]
fn every_transfer_may_fail() {
    let causes = [
        "cannot read a temporary file in scratch: it is shorter than what was written",
        "cannot write a temporary file in scratch: the disk is full",
    ];
    for in_pieces in [true, false] {
        for fails_at in 0..run(in_pieces, u64::MAX).unwrap() {
            let message = run(in_pieces, fails_at).unwrap_err().to_string();
            assert!(causes.contains(&&*message), "{message}");
        }
    }
}
