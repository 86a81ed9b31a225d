//! Numbers as people and programs write them.

use fdm_solver::Int;
use fdm_syntax::Span;

use crate::eval::Evaluator;
use crate::fault::{Fault, Outcome};

/// The hyphen, and what word processors put in its place.
pub(super) const MINUS_SIGNS: [char; 8] = ['-', '−', '–', '—', '‐', '‑', '‒', '－'];

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Number {
    /// These digits, which may have a `-`, and then the zeros that an exponent stands for.
    Whole {
        digits: String,
        zeros: usize,
    },
    Fraction,
    /// Such as `1,234` or `1.000`, which has thousands in one country and decimals in another.
    Ambiguous,
}

impl Number {
    /// A number in any country's spelling: `−3`, `3,0`, `1 234`, `1,234,567.00`, `2.5e1`.
    pub(super) fn written(text: &str) -> Option<Self> {
        let Parts { is_negative, mantissa, exponent } = Parts::of(text)?;
        let is_mark = |c: char| !c.is_ascii_digit();
        let point = mantissa.rfind(is_mark).filter(|&at| {
            mantissa[at..].starts_with(['.', ',']) && !mantissa[..at].contains(char::from(mantissa.as_bytes()[at]))
        });
        let (grouped, fraction) = point.map_or((mantissa, ""), |at| (&mantissa[..at], &mantissa[at + 1..]));
        if point.is_some() && fraction.is_empty() {
            return None;
        }
        let Some(mark) = grouped.chars().find(|&c| is_mark(c)) else {
            let is_ambiguous = exponent.is_none() && fraction.len() == 3 && may_lead_thousands(grouped);
            return Some(if is_ambiguous { Self::Ambiguous } else { scaled(is_negative, grouped, fraction, exponent) });
        };
        let groups: Vec<&str> = grouped.split(mark).collect();
        let are_thousands = may_lead_thousands(groups[0]) && groups[1..].iter().all(|group| group.len() == 3);
        let is_grouped = mark == '_' || (are_thousands && (mark.is_whitespace() || ".,'’".contains(mark)));
        (is_grouped && groups.iter().all(|group| !group.is_empty() && !group.contains(is_mark)))
            .then(|| scaled(is_negative, &groups.concat(), fraction, exponent))
    }

    /// A well-formed JSON value, if that is a number.
    pub(super) fn of_json(text: &str) -> Option<Self> {
        let Parts { is_negative, mantissa, exponent } = Parts::of(text)?;
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        Some(scaled(is_negative, whole, fraction, exponent))
    }
}

/// Whether a thousands separator could follow this text.
pub(super) fn may_lead_thousands(text: &str) -> bool {
    (1..=3).contains(&text.len()) && !text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit())
}

struct Parts<'t> {
    is_negative: bool,
    /// Starts with a digit.
    mantissa: &'t str,
    exponent: Option<i32>,
}

impl<'t> Parts<'t> {
    fn of(text: &'t str) -> Option<Self> {
        let negated = text.strip_prefix(MINUS_SIGNS);
        let unsigned = negated.or_else(|| text.strip_prefix('+')).unwrap_or(text);
        let (mantissa, exponent) = match unsigned.split_once(['e', 'E']) {
            Some((mantissa, exponent)) => (mantissa, Some(exponent.parse().ok()?)),
            None => (unsigned, None),
        };
        let parts = Self { is_negative: negated.is_some(), mantissa, exponent };
        mantissa.starts_with(|c: char| c.is_ascii_digit()).then_some(parts)
    }
}

fn scaled(is_negative: bool, whole: &str, fraction: &str, exponent: Option<i32>) -> Number {
    let all = [whole, fraction].concat();
    let point = whole.len().saturating_add_signed(exponent.unwrap_or(0) as isize);
    let (kept, dropped) = all.split_at(point.min(all.len()));
    if dropped.contains(|c| c != '0') {
        return Number::Fraction;
    }
    match kept.trim_start_matches('0') {
        "" => Number::Whole { digits: "0".to_owned(), zeros: 0 },
        digits => {
            let sign = if is_negative { "-" } else { "" };
            Number::Whole { digits: [sign, digits].concat(), zeros: point - kept.len() }
        }
    }
}

impl Evaluator<'_> {
    /// The value of a [`Number::Whole`].
    pub(super) fn whole_number(&mut self, digits: String, zeros: usize, span: Span) -> Outcome<Int> {
        // Each decimal digit is more than three binary ones, and parsing takes quadratic time.
        if (digits.len() + zeros).saturating_sub(2) as u64 * 3 > self.context.limits.integer_bits {
            return Err(self.integer_too_large(span));
        }
        let value = (digits + &"0".repeat(zeros)).parse().map_err(|_| Fault::Skipped)?;
        self.sized(value, span)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn each(texts: &[&str], expected: Option<Number>) {
        texts.iter().for_each(|text| assert_eq!(Number::written(text), expected, "{text}"));
    }

    fn whole(digits: &str, zeros: usize) -> Option<Number> {
        Some(Number::Whole { digits: digits.to_owned(), zeros })
    }

    #[test]
    fn each_spelling_has_one_meaning_or_none() {
        each(&["-3", "−3", "–3.0", "-3,00", "-03", "-3.000000e+00", "-30e-1"], whole("-3", 0));
        each(&["0", "-0", "0.000", "0e9"], whole("0", 0));
        each(&["1 234", "1\u{202f}234", "1'234", "12_34", "1,234.00", "1.234,0", "+1234.000"], whole("1234", 0));
        each(&["1,234,567", "1.234.567"], whole("1234567", 0));
        each(&["1.2E+11"], whole("12", 10));
        each(&["1,234", "1.000", "-12.345"], Some(Number::Ambiguous));
        each(&["2.5", "2,5", "0.125", "1,234.5", "1e-9"], Some(Number::Fraction));
        each(&["", "-", "3.", ".5", "1,2,3", "1 23", "1,234 567", "1__2", "7x", "1x234", "1e", "5%", "--1"], None);
    }
}
