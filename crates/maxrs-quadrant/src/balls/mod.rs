//! Balls of any radii under a norm: circles, spheres, diamonds, cubes and their Lp kin.
//!
//! Floats settle the clear cases for every norm. What they cannot tell goes to the norm, which
//! answers exactly (`disc`, `polytope`) or within the certified slack (`smooth`).

pub(crate) mod disc;
pub(crate) mod list;
pub(crate) mod polytope;
pub(crate) mod predicates;
pub(crate) mod set;
pub(crate) mod smooth;
pub(crate) mod tangent;
pub(crate) mod window;
