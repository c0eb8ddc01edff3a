//! From clients and sites to weighted nearest-location circles.

pub(crate) mod build;
pub(crate) mod owners;
pub(crate) mod ranking;
pub(crate) mod site_tree;
