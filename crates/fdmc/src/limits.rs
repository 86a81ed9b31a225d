//! The flags that raise the limits on a model's size.

use std::num::{NonZeroU32, NonZeroU64, NonZeroUsize};

use fdm_analysis::Limits;
use fdm_syntax::{Code, Diagnostic, DiskFiles};

use crate::arguments::positive;
use crate::memory::MemoryArguments;

/// Declares each flag with its default and the codes of the errors that it answers.
macro_rules! limits {
    ($(#[doc = $doc:literal] $field:ident: $type:ty = $default:expr, [$($code:path),*];)*) => {
        #[derive(clap::Args)]
        #[command(next_help_heading = "Limits")]
        pub(crate) struct LimitArguments {$(
            #[doc = $doc]
            #[arg(long, value_name = "N", value_parser = positive::<$type>, hide_short_help = true)]
            #[arg(default_value_t = <$type>::new($default).expect("no limit is 0"))]
            $field: $type,
        )*
            #[command(flatten)]
            pub(crate) memory: MemoryArguments,
        }

        const FLAGS: &[(&str, &[&Code])] = &[$((stringify!($field), &[$($code),*])),*];
    };
}

limits! {
    /// The bytes of a model or a data file
    max_file_bytes: NonZeroU32 = DiskFiles::default().max_bytes, [];
    /// Brackets, blocks and operators inside one another
    max_nesting: NonZeroUsize = Limits::default().syntax.nesting, [fdm_syntax::codes::NESTING_LIMIT];
    /// Calls of functions inside one another
    max_call_depth: NonZeroUsize = Limits::default().lowering.call_depth, [fdm_lower::codes::CALL_DEPTH_LIMIT];
    /// Unknowns, locals included
    max_unknowns: NonZeroUsize = Limits::default().lowering.unknowns, [fdm_lower::codes::UNKNOWNS_LIMIT];
    /// Statements, with all loops unrolled
    max_statements: NonZeroUsize = Limits::default().lowering.statements, [fdm_lower::codes::STATEMENTS_LIMIT];
    /// Loop iterations and calls in flattening
    max_steps: NonZeroU64 = Limits::default().lowering.steps, [fdm_lower::codes::STEPS_LIMIT];
    /// The elements of an array, or the bytes of a string
    max_array_size: NonZeroUsize = Limits::default().lowering.array_size, [fdm_lower::codes::ARRAY_LIMIT];
    /// The binary digits of an integer
    max_integer_bits: NonZeroU64 = Limits::default().lowering.integer_bits,
        [fdm_lower::codes::INTEGER_LIMIT, fdm_analysis::codes::SEARCH_INTEGER_LIMIT];
    /// How deep search unfolds a recursive relation
    max_unfolding_depth: NonZeroUsize = Limits::default().unfolding_depth, [fdm_analysis::codes::UNFOLDING_LIMIT];
}

impl LimitArguments {
    pub(crate) fn files(&self) -> DiskFiles {
        DiskFiles { max_bytes: self.max_file_bytes.get() }
    }

    pub(crate) fn of_analysis(&self) -> Limits {
        let mut limits = Limits::default();
        limits.syntax.nesting = self.max_nesting.get();
        limits.lowering.call_depth = self.max_call_depth.get();
        limits.lowering.unknowns = self.max_unknowns.get();
        limits.lowering.statements = self.max_statements.get();
        limits.lowering.steps = self.max_steps.get();
        limits.lowering.array_size = self.max_array_size.get();
        limits.lowering.integer_bits = self.max_integer_bits.get();
        limits.unfolding_depth = self.max_unfolding_depth.get();
        limits
    }
}

/// Adds the flag to the help of a diagnostic about a limit.
pub(crate) fn with_way_to_raise(mut diagnostic: Diagnostic) -> Diagnostic {
    // A file that is too large shares its code with files that cannot be read for other reasons.
    let too_large = diagnostic.message.contains("the file size limit").then_some("max_file_bytes");
    let by_code = FLAGS.iter().find(|(_, codes)| codes.contains(&diagnostic.code)).map(|&(field, _)| field);
    if let Some(field) = by_code.or(too_large) {
        let advice = diagnostic.help.map(|help| help + "\nor ").unwrap_or_default();
        diagnostic.help = Some(format!("{advice}raise the limit with `--{}`", field.replace('_', "-")));
    }
    diagnostic
}
