//! What an editor asks of a model, in byte offsets.
//!
//! A [`CheckedModel`] is quick to make and answers what names and types decide. An [`Analysis`] of it takes a budget,
//! and adds values and domains. An [`Inquiry`] adds what takes search. A [`Project`] answers what spans several models.

mod advice;
mod analysis;
mod call_help;
mod checked;
mod completion;
mod cursor;
mod folding;
mod hints;
mod hover;
mod markdown;
mod mentions;
mod names;
mod outline;
mod project;
mod search;
mod signature;
mod typing;
mod wording;

pub use advice::in_terms_of_settings;
pub use analysis::{Analysis, SharedData};
pub use call_help::{CallHelp, Signature};
pub use checked::CheckedModel;
pub use completion::{Completion, Completions};
pub use folding::Fold;
pub use hints::Hint;
pub use hover::{Hover, Searched};
pub use names::{Destination, NameKind, Occurrence};
pub use outline::Heading;
pub use project::{Project, Uses};
pub use search::{CandidateGrid, Candidates, Inquiry, Page, PencilMark, Redundant, SolutionCount, Solved, Standing};
