//! Errors and warnings: as text on standard error, or as JSON among the results.

mod excerpt;
mod json;
mod text;

use fdm_analysis::codes;
use fdm_syntax::{Diagnostic, Sources};

pub(crate) use self::json::placed;
pub(crate) use self::text::{MOST_LABELS, draw, tidy};
use crate::arguments::Format;
use crate::console::{self, Console};
use crate::limits;
use crate::wording::counted;

/// More would scroll the first out of sight, and the first is often the cause of the others.
const MOST_AS_TEXT: usize = 20;
const MOST_AS_JSON: usize = 10_000;

/// Reports diagnostics in their order. If there are too many, warnings give way to errors.
pub(crate) fn report(diagnostics: &[Diagnostic], sources: &Sources, format: Format, console: &Console) {
    let most = if format == Format::Text { MOST_AS_TEXT } else { MOST_AS_JSON };
    let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count();
    let warnings = diagnostics.len() - errors;
    let mut room_for = [most.saturating_sub(errors), most];
    let hidden = tally(errors.saturating_sub(most), warnings.saturating_sub(room_for[0]));

    let colored = !diagnostics.is_empty() && console::diagnostics_are_colored();
    let show = |diagnostic: &Diagnostic| match format {
        Format::Text => console.tell(&(text::render(diagnostic, sources, colored) + "\n")),
        Format::Json => console.print(&format!("{}\n", json::render(diagnostic, sources))),
    };
    for diagnostic in diagnostics {
        let room = &mut room_for[usize::from(diagnostic.is_error())];
        if *room > 0 {
            *room -= 1;
            let mut diagnostic = limits::with_way_to_raise(diagnostic.clone());
            if console.lock().is_for_editor {
                diagnostic.help = diagnostic.help.as_deref().map(fdm_analysis::editor::in_terms_of_settings);
            }
            show(&diagnostic);
        }
    }
    if let Some(hidden) = hidden {
        show(&Diagnostic::unplaced(codes::MORE_DIAGNOSTICS, format!("{hidden} not shown")));
    }
}

/// Such as `2 errors and 1 warning`, unless there are none.
pub(crate) fn tally(errors: usize, warnings: usize) -> Option<String> {
    let counts = [(errors, "error"), (warnings, "warning")].into_iter().filter(|&(count, _)| count > 0);
    counts.map(|(count, noun)| counted(count as u64, noun)).reduce(|errors, warnings| errors + " and " + &warnings)
}
