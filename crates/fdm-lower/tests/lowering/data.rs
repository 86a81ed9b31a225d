//! Params and data files.

use fdm_lower::{DataFile, Options};

use crate::{Input, check, flatten};

#[track_caller]
fn with_json(model: &str, json: &str, expected: &[&str]) {
    check(
        Input { model: &format!("data \"d.json\"; {model}"), files: &[("d.json", json)], ..Input::default() },
        expected,
    );
}

#[test]
fn defines_beat_files_which_beat_defaults() {
    let model = "data \"stated.json\"; param a = 1; param b = 1; param c = 1 // 0; param d = c + 1; show [a, b, c, d];";
    let files =
        &[("stated.json", r#"{"a": 2, "c": 2}"#), ("early.json", r#"{"b": 3, "c": 3}"#), ("late.json", r#"{"c": 4}"#)];
    check(Input { model, files, ..Input::default() }, &["[2, 1, 2, 3]"]);
    let mut options = Options::default();
    options.data = vec![DataFile::Json("early.json".into()), DataFile::Json("late.json".into())];
    check(Input { model, files, defines: &[("b", "2 + 3")], options }, &["[1, 5, 4, 5]"]);
}

#[test]
fn json_holds_every_type() {
    with_json(
        "enum C { red, blue } param n: int[][]; param c: C[]; param s: set; param t: string; param b: bool;
         show \"{n} {c} {s} {t} {b}\";",
        "{\"n\":\u{a0}[[-100000000000000000000,\u{a0}3.0, 2e3], []], \"c\": [\"blue\"], \"s\": [3, 1, 2, 7], \"t\": \"\\\"\u{a0}\", \"b\": true}",
        &["[[-100000000000000000000, 3, 2000], []] [blue] 1..3 | 7 \"\u{a0} true"],
    );
}

#[test]
fn a_wrong_value_is_reported_at_its_place() {
    let bad = |ty: &str, json: &str, expected: &str| {
        let expected = format!("E0223 {expected} | 'p' the param is declared as `{ty}`");
        with_json(&format!("enum C {{ red }} param p: {ty}; show p;"), &format!("{{\"p\": {json}}}"), &[&expected]);
    };
    bad("int[][]", "[[1], [2, 2.5]]", "`p[2, 2]` must be an integer, but the data has `2.5` | '2.5'");
    bad("int[][]", "[[1], 2]", "`p[2]` must be a list, but the data has `2` | '2'");
    bad("int", "[1]", "`p` must be an integer, but the data has a list | '[1]'");
    bad("bool", "1", "`p` must be `true` or `false`, but the data has `1` | '1'");
    bad("C", "\"rad\"", "`p` must be the name of a `C`, but the data has `\"rad\"` | '\"rad\"'");
    bad("set", "null", "`p` must be a set, written as a list, but the data has `null` | 'null'");
}

#[test]
fn a_faulty_file_is_one_error() {
    let model = "param n: int; show n;";
    with_json(model, "{\n\"n\": 1,\n}", &["E0222 this is not valid JSON: trailing comma | '}'"]);
    with_json(model, "{\"n\": 1.\u{a0}}", &["E0222 this is not valid JSON: invalid number | '\u{a0}'"]);
    with_json(model, "[1]", &["E0222 a data file must be a JSON object, with one key per param | '['"]);
    with_json(model, r#"{"n": 1, "n": 2}"#, &["E0222 the key `n` is given twice | '\"n\"' | '\"n\"' first given here"]);
    check(
        "data \"absent.json\"; param n: int;",
        &["E0221 cannot read `absent.json`: there is no such file | '\"absent.json\"'"],
    );
}

#[test]
fn a_stray_key_is_an_error_if_it_may_be_meant_for_a_param() {
    let model = "param size = 1; show size;";
    with_json(model, r#"{"sise": 2}"#, &["E0224 the model has no param `sise` | '\"sise\"'"]);
    with_json(
        model,
        r#"{"size": 2, "by": "me"}"#,
        &["W0204 the model has no param `by` | '\"by\"' this is ignored", "2"],
    );
}

#[test]
fn what_needs_no_data_is_flattened_without_it() {
    let model = "param n: int; var q[n], x in 1..9; var y in 1..9; y > 3; y < n;";
    check(model, &["E0220 the param `n` has no value | 'n'"]);
    let mut options = Options::default();
    options.allow_missing_params = true;
    let (lowered, _) = flatten(Input { model, options, ..Input::default() });
    let names: Vec<_> = lowered.instance.unknowns().iter().map(|unknown| &unknown.name).collect();
    assert_eq!(names, ["x", "y"]);
    assert_eq!((lowered.diagnostics.len(), lowered.complete, lowered.model.constraints().count()), (0, false, 1));
}
