//! The branch-and-bound, and what it needs to know about the space that it searches.

pub(crate) mod best_first;
pub(crate) mod border;
pub(crate) mod incumbent;
pub(crate) mod node;
pub(crate) mod open_list;
pub(crate) mod score;
pub(crate) mod search_space;
pub(crate) mod sum;
pub(crate) mod tie_cost;
pub(crate) mod window_space;
