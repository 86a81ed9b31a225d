//! The codes of syntax errors and warnings.

crate::codes! {
    UNEXPECTED = "E0001", "unexpected text", "The text does not follow the grammar at this point.";
}
