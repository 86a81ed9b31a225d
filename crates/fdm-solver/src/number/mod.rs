//! Exact integers, bounds that may be infinite, and sets of integers.

mod bound;
mod domain;
mod int;
mod num;

pub use bound::Bound;
pub use domain::Domain;
pub use int::{Int, ParseIntError};
pub(crate) use num::Num;
