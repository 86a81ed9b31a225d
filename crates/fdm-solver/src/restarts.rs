/// When a search starts again from the top, counted in conflicts since it last did.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Restarts {
    /// It never does.
    Never,
    /// After this many, each time.
    Constant(u64),
    /// After this many, then twice as many, then three times as many.
    Linear(u64),
    /// After `scale`, and each time after `base` times as many as before.
    Geometric {
        /// A base below 1 counts as 1.
        base: f64,
        /// The first cutoff.
        scale: u64,
    },
    /// After this many times 1, 1, 2, 1, 1, 2, 4, ... (Luby, Sinclair and Zuckerman, 1993).
    Luby(u64),
}

impl Restarts {
    /// The conflicts that a run may take. Runs count from 1.
    pub(crate) fn cutoff(self, run: u64) -> u64 {
        let cutoff = match self {
            Restarts::Never => u64::MAX,
            Restarts::Constant(scale) => scale,
            Restarts::Linear(scale) => scale.saturating_mul(run),
            Restarts::Geometric { base, scale } => (scale as f64 * base.max(1.0).powf((run - 1) as f64)) as u64,
            Restarts::Luby(scale) => scale.saturating_mul(luby(run)),
        };
        cutoff.max(1)
    }
}

fn luby(mut position: u64) -> u64 {
    while !(position + 1).is_power_of_two() {
        position -= (1 << position.ilog2()) - 1;
    }
    position.div_ceil(2)
}

#[test]
fn each_schedule_has_its_cutoffs() {
    let cutoffs = |restarts: Restarts| Vec::from_iter((1..=7).map(|run| restarts.cutoff(run)));
    assert_eq!(cutoffs(Restarts::Constant(0)), [1; 7]);
    assert_eq!(cutoffs(Restarts::Linear(3)), [3, 6, 9, 12, 15, 18, 21]);
    assert_eq!(cutoffs(Restarts::Geometric { base: 1.5, scale: 4 }), [4, 6, 9, 13, 20, 30, 45]);
    assert_eq!(cutoffs(Restarts::Luby(5)), [5, 5, 10, 5, 5, 10, 20]);
    assert_eq!(Restarts::Geometric { base: 2.0, scale: 1 }.cutoff(5000), u64::MAX);
}
