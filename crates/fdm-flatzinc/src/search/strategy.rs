//! The choices of `int_search` and `bool_search`, as phases of the solver. Those that it lacks are a [`Brancher`].

use fdm_solver::{Bound, Brancher, Branching, Domain, Int, IntExpr, Phase, Selection, Split, State, Stop};

#[derive(Clone, Copy)]
pub(crate) struct Strategy {
    pub(crate) variable: VariableChoice,
    pub(crate) value: ValueChoice,
}

#[derive(Clone, Copy)]
pub(crate) struct Item {
    pub(crate) expr: IntExpr,
    /// How often the file's constraints mention it.
    pub(crate) degree: u32,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum VariableChoice {
    #[default]
    InputOrder,
    FirstFail,
    AntiFirstFail,
    Smallest,
    Largest,
    Occurrence,
    MostConstrained,
    MaxRegret,
    /// By what search has met so far, which is what the solver's own choice goes by.
    Adaptive,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ValueChoice {
    /// From the low end or the high end.
    Ordered {
        branching: Branching,
        is_descending: bool,
    },
    Assign(Pick),
    Exclude(Pick),
    RandomHalf,
    FirstInterval,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pick {
    Min,
    Max,
    Middle,
    Median,
    Random,
}

impl VariableChoice {
    pub(crate) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "input_order" => Self::InputOrder,
            "first_fail" => Self::FirstFail,
            "anti_first_fail" => Self::AntiFirstFail,
            "smallest" => Self::Smallest,
            "largest" => Self::Largest,
            "occurrence" => Self::Occurrence,
            "most_constrained" => Self::MostConstrained,
            "max_regret" => Self::MaxRegret,
            "dom_w_deg" | "impact" => Self::Adaptive,
            _ => return None,
        })
    }
}

impl Default for ValueChoice {
    fn default() -> Self {
        Self::Ordered { branching: Branching::Step, is_descending: false }
    }
}

impl ValueChoice {
    pub(crate) fn named(name: &str) -> Option<Self> {
        let ordered = |branching, is_descending| Self::Ordered { branching, is_descending };
        Some(match name {
            "indomain" => ordered(Branching::Enumerate, false),
            "indomain_min" => ordered(Branching::Step, false),
            "indomain_max" => ordered(Branching::Step, true),
            "indomain_split" => ordered(Branching::Bisect, false),
            "indomain_reverse_split" => ordered(Branching::Bisect, true),
            "indomain_middle" => Self::Assign(Pick::Middle),
            "indomain_median" => Self::Assign(Pick::Median),
            "indomain_random" => Self::Assign(Pick::Random),
            "indomain_split_random" => Self::RandomHalf,
            "indomain_interval" => Self::FirstInterval,
            "outdomain_min" => Self::Exclude(Pick::Min),
            "outdomain_max" => Self::Exclude(Pick::Max),
            "outdomain_median" => Self::Exclude(Pick::Median),
            "outdomain_random" => Self::Exclude(Pick::Random),
            _ => return None,
        })
    }
}

impl Strategy {
    pub(crate) fn needs_degrees(self) -> bool {
        matches!(self.variable, VariableChoice::Occurrence | VariableChoice::MostConstrained)
    }

    pub(super) fn phase(self, items: &[Item], random: fastrand::Rng) -> Phase<'_> {
        let phase = Phase::over(items.iter().map(|item| item.expr));
        let (phase, is_ordered) = match self.value {
            ValueChoice::Ordered { branching, is_descending: true } => (phase.branching(branching).descending(), true),
            ValueChoice::Ordered { branching, is_descending: false } => (phase.branching(branching), true),
            _ => (phase, false),
        };
        phase.select(match (self.variable, is_ordered) {
            (VariableChoice::Adaptive, _) => Selection::Free,
            (VariableChoice::InputOrder, true) => Selection::Leftmost,
            (VariableChoice::FirstFail, true) => Selection::FirstFail,
            (VariableChoice::Smallest, true) => Selection::Min,
            (VariableChoice::Largest, true) => Selection::Max,
            (VariableChoice::MostConstrained, true) => Selection::MostConstrained,
            _ => Selection::Custom(Box::new(Chooser { strategy: self, items, random })),
        })
    }
}

/// The solver asks only about items with two or more values, and finitely many.
struct Chooser<'a> {
    strategy: Strategy,
    items: &'a [Item],
    random: fastrand::Rng,
}

impl Brancher for Chooser<'_> {
    fn rank(&mut self, position: usize, item: IntExpr, state: &mut State<'_>) -> Result<Bound, Stop> {
        let (domain, degree) = (|| state.domain(item), Bound::from(self.items[position].degree));
        Ok(match self.strategy.variable {
            VariableChoice::InputOrder => position.into(),
            VariableChoice::FirstFail | VariableChoice::Adaptive => domain().size(),
            VariableChoice::AntiFirstFail => -domain().size(),
            VariableChoice::Smallest => domain().min(),
            VariableChoice::Largest => -domain().max(),
            VariableChoice::Occurrence => -degree,
            VariableChoice::MostConstrained => domain().size() * Bound::from(1i64 << 32) - degree,
            VariableChoice::MaxRegret => {
                let lowest: Vec<Int> = domain().values().take(2).collect();
                if let [least, next] = &lowest[..] { (least - next).into() } else { Bound::Sup }
            }
        })
    }

    fn split(&mut self, item: IntExpr, state: &mut State<'_>) -> Option<Split> {
        if matches!(self.strategy.value, ValueChoice::Ordered { .. }) {
            return None;
        }
        let domain = state.domain(item);
        let middle = half(twice_the_mean(&domain)?)?;
        Some(match (self.strategy.value, domain.ranges()) {
            (ValueChoice::Assign(pick), _) => Split::Equal(self.pick(pick, &domain)?),
            (ValueChoice::Exclude(pick), _) => Split::NotEqual(self.pick(pick, &domain)?),
            (ValueChoice::FirstInterval, [(_, end), _, ..]) => Split::AtMost(end.finite()?.clone()),
            (ValueChoice::RandomHalf, _) if self.random.bool() => Split::AtLeast(middle + 1),
            _ => Split::AtMost(middle),
        })
    }
}

impl Chooser<'_> {
    /// Of two values that qualify, this is the lower.
    fn pick(&mut self, pick: Pick, domain: &Domain) -> Option<Int> {
        let size = domain.size().finite()?.clone();
        match pick {
            Pick::Min => domain.min().finite().cloned(),
            Pick::Max => domain.max().finite().cloned(),
            Pick::Median => nth(domain, half(size - 1)?),
            Pick::Random => nth(domain, Int::from(self.random.u64(..)).mod_floor(&size)?),
            Pick::Middle => {
                let doubled = twice_the_mean(domain)?;
                let middle = Bound::from(half(doubled.clone())?);
                let nearest = domain.ranges().iter().map(|(low, high)| middle.clone().clamp(low.clone(), high.clone()));
                nearest.filter_map(|value| value.finite().cloned()).min_by_key(|value| (value * 2 - &doubled).abs())
            }
        }
    }
}

fn twice_the_mean(domain: &Domain) -> Option<Int> {
    Some(domain.min().finite()? + domain.max().finite()?)
}

fn half(value: Int) -> Option<Int> {
    value.div_floor(&2.into())
}

/// The value that has `skipped` others below it.
fn nth(domain: &Domain, mut skipped: Int) -> Option<Int> {
    for (low, high) in domain.ranges() {
        let (value, high) = (low.finite()? + &skipped, high.finite()?);
        if value <= *high {
            return Some(value);
        }
        skipped = value - high - 1;
    }
    None
}
