//! Random models, solved by `fdmc` and by brute force over the definitions of the language.
//!
//! The brute force shares no code with the product. `FDM_ROUNDS=5000` runs more rounds, `FDM_SEED=N` starts at
//! another seed, and `FDM_BINARY=PATH` tests another build, such as an optimised one. A failure prints its seed and
//! its model, without the statements that it does not need.

mod definitions;
mod exports;
mod expressions;
mod generator;
mod globals;
#[allow(dead_code, reason = "only `is_installed` is needed here")]
#[path = "../command/harness.rs"]
mod harness;
mod json_reader;
mod judge;
mod search;
mod statements;
#[allow(dead_code, reason = "`name` serves the command tests")]
#[path = "../command/targets.rs"]
mod targets;
mod term;

use generator::{Case, Generator, Mix};
use harness::is_installed;
use judge::Verdict;
use targets::Target;

fn run(mix: Mix) {
    run_with(judge::check, 25, |_| mix);
}

/// The seed's lowest bits choose what the model may hold.
fn any_mix(seed: u64) -> Mix {
    Mix { blocks: seed & 1 != 0, globals: seed & 2 != 0, search: seed & 4 != 0, big: seed % 16 == 14 }
}

fn run_with(check: fn(&Case) -> Verdict, rounds: u64, mix: impl Fn(u64) -> Mix) {
    let setting = |name, default| std::env::var(name).map_or(default, |text| text.parse::<u64>().expect(name));
    let first = setting("FDM_SEED", 0);
    for seed in first..first + setting("FDM_ROUNDS", rounds) {
        let mut case = Generator::new(seed, mix(seed)).case();
        let Err(mut fault) = check(&case) else { continue };
        for position in (0..case.statements.len()).rev() {
            let statement = case.statements.remove(position);
            match check(&case) {
                Err(still) => fault = still,
                Ok(()) => case.statements.insert(position, statement),
            }
        }
        panic!("seed {seed}: {fault}\n\n{}", case.text());
    }
}

#[test]
fn expressions() {
    run(Mix::default());
}

#[test]
fn statements() {
    run(Mix { blocks: true, ..Mix::default() });
}

#[test]
fn globals() {
    run(Mix { globals: true, ..Mix::default() });
}

#[test]
fn search() {
    run(Mix { search: true, ..Mix::default() });
}

#[test]
fn past_the_machine_word() {
    run(Mix { big: true, globals: true, search: true, ..Mix::default() });
}

#[test]
fn everything_together() {
    run(Mix { blocks: true, globals: true, search: true, big: false });
}

#[test]
fn exported_to_json() {
    run_with(exports::check_json, 48, any_mix);
}

#[test]
fn exported_to_flatzinc() {
    if is_installed("fzn-gecode") {
        run_with(|case| exports::check_flatzinc(case, Target::Gecode), 48, any_mix);
    }
}

#[test]
fn exported_to_flatzinc_for_chuffed() {
    if is_installed("fzn-chuffed") {
        run_with(|case| exports::check_flatzinc(case, Target::Chuffed), 48, any_mix);
    }
}

#[test]
fn exported_to_flatzinc_and_read_back() {
    run_with(|case| exports::check_flatzinc(case, Target::Fdmc), 32, any_mix);
}

#[test]
fn exported_to_prolog() {
    if is_installed("swipl") {
        run_with(exports::check_prolog, 16, any_mix);
    }
}
