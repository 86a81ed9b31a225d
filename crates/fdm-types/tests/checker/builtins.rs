use fdm_types::builtins::SearchOption;
use fdm_types::{Builtin, Target};
use insta::assert_snapshot;

use crate::{report, run_model};

#[test]
fn every_example_checks_and_uses_its_entry() {
    let builtins = Builtin::ALL.iter().map(|&builtin| (builtin.entry().example, Target::Builtin(builtin)));
    let options = SearchOption::ALL.iter().map(|&option| (option.example(), Target::SearchOption(option)));
    for (example, target) in builtins.chain(options) {
        let run = run_model(example);
        assert!(run.1.diagnostics.is_empty(), "{}", report(&run));
        assert!(run.1.program.symbols.references().iter().any(|reference| reference.target == target), "{target:?}");
    }
}

#[test]
fn signatures() {
    assert_snapshot!(Builtin::ALL.iter().map(|builtin| builtin.entry().signature() + "\n").collect::<String>());
}
