//! Every query against a brute-force twin, through the public API.

mod brute_rect;
mod rect;
mod rect_errors;
mod rect_large;
mod support;
