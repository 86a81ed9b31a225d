//! The bytes of a data file, read for each type of param. One that starts with `[` is read as JSON.
#![no_main]

use std::sync::LazyLock;

use fdm_fuzz::Model;
use fdm_lower::{DataFile, Options};

const TYPES: [&str; 9] = ["int", "int[]", "int[][]", "bool[][]", "Shift[][]", "set", "set[]", "string[]", "string[][]"];

static MODELS: LazyLock<[Model; 9]> =
    LazyLock::new(|| TYPES.map(|ty| Model::new(&format!("enum Shift {{ day, night }} param g: {ty};"))));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = fdm_syntax::decode(bytes.to_vec());
    for model in MODELS.iter() {
        let mut options = Options::default();
        options.data = vec![DataFile::Grid("g".into(), "data".into())];
        options.blank = bytes.len().is_multiple_of(2).then(|| 1.into());
        model.flatten(options, &text);
    }
});
