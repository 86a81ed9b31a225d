//! What the caller decides about a lowering.

use fdm_solver::{Budget, Int, Model};

use crate::DataFile;

/// The data, the budget and the limits of a lowering.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Files with values for params; a later one beats an earlier one. With none, `data` statements name the files.
    pub data: Vec<DataFile>,
    /// What the blank cells of grids stand for. Without it they are 0, in a grid that has no written 0.
    pub blank: Option<Int>,
    /// When to give up, also in `by` and in unfolded relations. `show` and `draw` ignore it, as they may run last.
    pub budget: Budget,
    /// The sizes past which a model is refused.
    pub limits: Limits,
    /// Keeps what each expression stood for; see [`Instance::recorded`](crate::Instance::recorded).
    pub record_values: bool,
    /// A param without a value is then no error. The statements that need it are skipped either way.
    pub allow_missing_params: bool,
    /// Whether the data files serve other models too, so that a key for no param is no fault.
    pub shares_data: bool,
}

/// The sizes past which a model is refused. Each has its own diagnostic code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Calls of functions inside one another.
    pub call_depth: usize,
    /// Unknowns, locals included.
    pub unknowns: usize,
    /// Constraints and `show` lines, with all loops unrolled. A model may have four times as many distinct parts.
    pub statements: usize,
    /// Loop iterations, calls, and array elements that are copied or read.
    pub steps: u64,
    /// The binary digits of an integer.
    pub integer_bits: u64,
    /// The elements of an array at all depths, and the bytes of a string.
    pub array_size: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            call_depth: 100_000,
            unknowns: 10_000_000,
            statements: 10_000_000,
            steps: 100_000_000,
            integer_bits: Model::INTEGER_BITS,
            array_size: 20_000_000,
        }
    }
}
