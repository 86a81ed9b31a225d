//! A pattern of `regular`: parsed, and built into an automaton.
#![no_main]

use std::sync::LazyLock;

use fdm_fuzz::Model;
use fdm_lower::Options;

static MODEL: LazyLock<Model> = LazyLock::new(|| {
    Model::new(
        "data 'data'; enum Shift { day, night } param p: string; var x[4] in -1..3; var y[2]; regular(x, p); regular(y, p);",
    )
});

libfuzzer_sys::fuzz_target!(|pattern: &str| {
    MODEL.flatten(Options::default(), &serde_json::json!({ "p": pattern }).to_string());
});
