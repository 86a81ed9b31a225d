use fdm_syntax::{Limits, tokenize};
use fdm_types::{Builtin, codes};

use crate::{run, run_model};

fn error_codes(model: &str) -> Vec<&'static str> {
    run_model(model).1.diagnostics.iter().filter(|found| found.is_error()).map(|found| found.code.id).collect()
}

#[test]
fn length_is_not_depth() {
    const LENGTH: usize = 10_000;
    let lines = |line: fn(usize) -> String| (1..LENGTH).map(line).collect::<String>();
    for model in [
        format!("var x; x{} > 0;", " + x".repeat(LENGTH)),
        format!("var x; if x > 0 {{ }}{}", " else if x > 0 { }".repeat(LENGTH)),
        format!("let a0 = 1; {}", lines(|k| format!("let a{k} = a{} + 1;", k - 1))),
        format!("rel r0() {{ }} {}", lines(|k| format!("rel r{k}() {{ r{}(); }}", k - 1))),
    ] {
        assert_eq!(error_codes(&model), [""; 0]);
    }
}

#[test]
fn nesting_up_to_the_limit_fits_a_small_stack() {
    let depth = Limits::default().nesting - 10;
    let nest = |open: &str, inner: &str, close: &str| open.repeat(depth) + inner + &close.repeat(depth);
    for model in [
        format!("{} > 0;", nest("abs(", "1", ")")),
        format!("let xs = [1]; {} > 0;", nest("xs[", "1", "]")),
        format!("{};", nest("true ==> ", "true", "")),
        nest("if true { ", "true;", "}"),
    ] {
        assert_eq!(error_codes(&model), [""; 0]);
    }
}

#[test]
fn a_long_chain_of_imports() {
    let texts: Vec<_> =
        (0..5000).map(|k| (format!("{k}.fdm"), format!("import \"{}.fdm\";", (k + 1) % 5000))).collect();
    let files: Vec<_> = texts.iter().map(|(path, text)| (path.as_str(), text.as_str())).collect();
    let checked = run(&files, |_, _| {}).1;
    assert_eq!((checked.trees.len(), checked.diagnostics.len()), (5000, 0));
}

#[test]
fn dimensions_are_limited_however_they_arise() {
    let named = (1..200).map(|k| format!("let a{k} = [a{}];", k - 1)).collect::<String>();
    for model in [
        format!("let a0 = 1; {named}"),
        format!("var x[{}];", "1, ".repeat(200)),
        format!("param p: int{};", "[]".repeat(200)),
        format!("show [][{}];", ".., ".repeat(200)),
    ] {
        assert_eq!(error_codes(&model), [codes::RANK_LIMIT.id]);
    }
}

/// An editor sees such text all the time.
#[test]
fn a_statement_is_broken_only_where_an_error_is_reported() {
    let prelude = "enum C { a, b } param n: C[] = [a]; fn f(s: set) -> int = 1; rel r(v: int) { r(f(v)); }\n";
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let text = prelude.to_owned() + random.choice(Builtin::ALL).unwrap().entry().example;
        let mut words: Vec<_> =
            tokenize(fdm_syntax::FileId(0), &text).iter().map(|token| &text[token.span.range()]).collect();
        words.retain(|word| !word.starts_with('%'));
        for _ in 0..random.usize(1..3) {
            let (from, to) = (random.usize(..words.len()), random.usize(..words.len()));
            words[to] =
                if random.bool() { words[from] } else { random.choice(["", "[]", "_", "\"s\"", "C", "true"]).unwrap() };
        }
        let model = words.join(" ");
        let program = run_model(&model).1.program;
        let any_broken = program.statements.iter().any(|&id| program[id].broken)
            || program.functions.iter().any(|function| function.broken)
            || program.solve.is_some_and(|solve| solve.broken);
        assert!(program.has_errors || !any_broken, "{model}");
    }
}

#[test]
fn a_check_can_be_stopped_at_any_point() {
    use std::sync::Arc;
    use std::sync::atomic::{AtomicUsize, Ordering};

    let ones = "1, ".repeat(3000);
    let model =
        format!("var x; fn f() -> int[] = [{ones}]; rule 'r' {{ {} }} x in {{{ones}}};", "x > f()[1];".repeat(900));
    for patience in 0.. {
        let asked = Arc::new(AtomicUsize::new(0));
        let counter = Arc::clone(&asked);
        let watch = fdm_syntax::Watch::new(move || counter.fetch_add(1, Ordering::Relaxed) >= patience);
        let (_, checked) = crate::run(&[("m.fdm", &model)], |_, request| request.watch = watch);
        assert_eq!(checked.diagnostics, []);
        assert_eq!(checked.has_stopped, asked.load(Ordering::Relaxed) > patience);
        assert_eq!(checked.program.statements.len(), if checked.has_stopped { 0 } else { 3 });
        if !checked.has_stopped {
            return assert!(patience > 8, "lexing, parsing and checking each ask");
        }
    }
}
