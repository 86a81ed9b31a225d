//! What an editor asks of a model, in byte offsets.
//!
//! A [`CheckedModel`] is quick to make and answers what names and types decide. An [`Analysis`] of it takes a budget,
//! and adds values and domains.

mod analysis;
mod checked;
mod cursor;
mod hints;
mod hover;
mod markdown;
mod signature;
mod wording;

pub use analysis::Analysis;
pub use checked::CheckedModel;
pub use hints::Hint;
pub use hover::Hover;
