//! Seeded workloads, the textbook algorithms that maxrs is measured against, and a figure of the
//! search.

mod angular_sweep;
mod disk_sweep;
mod figure;
mod resident;
mod textbook_sweep;
mod workload;

pub use angular_sweep::angular_sweep;
pub use disk_sweep::{DiskSweep, disk_sweep};
pub use figure::search_figure;
pub use resident::peak_resident_mib;
pub use textbook_sweep::textbook_sweep;
pub use workload::{
    Workload, field_raster, sites_near, sparse_raster, towns_stream, uniform_stream,
    with_random_weights,
};
