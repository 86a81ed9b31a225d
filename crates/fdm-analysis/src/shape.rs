//! The indices of an array of unknowns, as text.

use fdm_lower::{Dimension, Instance, Kind};
use fdm_solver::Int;

/// The indices of a dimension.
pub(crate) fn labels(instance: &Instance, dimension: &Dimension) -> Vec<String> {
    (0..dimension.len).map(|position| label(instance, dimension, position)).collect()
}

/// The index at a position counted from 0.
pub(crate) fn label(instance: &Instance, dimension: &Dimension, position: usize) -> String {
    instance.scalar(dimension.kind, &(&dimension.first + &Int::from(position))).to_string()
}

/// Whether the indices are 1, 2, 3 and so on, which go without saying.
pub(crate) fn is_plain(dimension: &Dimension) -> bool {
    matches!(dimension.kind, Kind::Int) && dimension.first == 1
}

/// The indices of the cell at a position in row-major order, such as `2, red`.
pub(crate) fn indices(instance: &Instance, dimensions: &[Dimension], mut position: usize) -> Vec<String> {
    let mut indices = Vec::new();
    for dimension in dimensions.iter().rev() {
        indices.push(label(instance, dimension, position % dimension.len));
        position /= dimension.len;
    }
    indices.reverse();
    indices
}

/// `name`, or `name[1, 2]`.
pub(crate) fn indexed(name: &str, indices: &[String]) -> String {
    if indices.is_empty() { name.to_owned() } else { format!("{name}[{}]", indices.join(", ")) }
}
