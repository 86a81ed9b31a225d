//! The engine's three instances.

use crate::Bound;
use crate::number::Num;

pub(crate) trait Mode: 'static {
    type N: Num;
    /// Whether changes keep their reasons. Where they do not, the code that gives reasons compiles away.
    const LEARNS: bool;
    const NAME: &'static str;
}

/// Machine words, and a trail that saves each variable once per level.
pub(crate) struct Plain;
/// Machine words, with conflict learning.
pub(crate) struct Learning;
/// Integers of any size and open ends. Only this instance can grow and shrink during search.
pub(crate) struct Exact;

impl Mode for Plain {
    type N = i64;
    const LEARNS: bool = false;
    const NAME: &'static str = "word/plain";
}

impl Mode for Learning {
    type N = i64;
    const LEARNS: bool = true;
    const NAME: &'static str = "word/learning";
}

impl Mode for Exact {
    type N = Bound;
    const LEARNS: bool = false;
    const NAME: &'static str = "exact/plain";
}
