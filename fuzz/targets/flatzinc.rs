//! FlatZinc: parsed, and built into a solver model.
#![no_main]

use std::time::{Duration, Instant};

use fdm_flatzinc::Unread;
use fdm_solver::Budget;
use fdm_syntax::Sources;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = fdm_syntax::decode(bytes.to_vec());
    // A few bytes can declare a million variables.
    let budget = Budget::default().until(Instant::now() + Duration::from_millis(100));
    if let Err(Unread::Faulty(error)) = fdm_flatzinc::read(&text, &budget) {
        let mut sources = Sources::new();
        sources.add_text("model", text);
        fdm_fuzz::assert_places_exist(&[*error], &sources);
    }
});
