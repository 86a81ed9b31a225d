//! Random models, solved by `fdmc` and by brute force over the definitions of the language.
//!
//! The brute force shares no code with the product. `FDM_ROUNDS=5000` runs more rounds, `FDM_SEED=N` starts at
//! another seed, and `FDM_BINARY=PATH` tests another build, such as an optimised one. A failure prints its seed and
//! its model, without the statements that it does not need.

mod definitions;
mod expressions;
mod generator;
mod globals;
mod judge;
mod search;
mod statements;
mod term;

use generator::{Generator, Mix};

fn run(mix: Mix) {
    let setting = |name, default| std::env::var(name).map_or(default, |text| text.parse::<u64>().expect(name));
    let first = setting("FDM_SEED", 0);
    for seed in first..first + setting("FDM_ROUNDS", 25) {
        let mut case = Generator::new(seed, mix).case();
        let Err(mut fault) = judge::check(&case) else { continue };
        for position in (0..case.statements.len()).rev() {
            let statement = case.statements.remove(position);
            match judge::check(&case) {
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
