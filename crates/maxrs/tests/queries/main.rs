//! Every query against a brute-force twin, through the public API.

mod aggregate;
mod asb_tree;
mod boxes;
mod brute_balls;
mod brute_rect;
mod circle;
mod coordinates;
mod discs;
mod globe;
mod hard;
mod index;
mod limits;
mod plan;
mod point_set;
mod rect;
mod rect_errors;
mod rect_large;
mod rotation;
mod site;
mod site_large;
mod sphere;
mod stream;
mod stream_faults;
mod support;
mod top;
