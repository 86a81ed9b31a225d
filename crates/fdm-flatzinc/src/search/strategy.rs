//! The choices of `int_search` and `bool_search`, as phases of the solver.

use fdm_solver::{Bound, Branching, Domain, Int, IntExpr, Phase, Selection, Split};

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
    /// By the conflicts that search has met so far.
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
        self.variable == VariableChoice::Occurrence
    }

    pub(super) fn phase(self, items: &[Item]) -> Phase<'static> {
        let phase = Phase::over(items.iter().map(|item| item.expr));
        let phase = match self.value {
            ValueChoice::Ordered { branching, is_descending: true } => phase.branching(branching).descending(),
            ValueChoice::Ordered { branching, is_descending: false } => phase.branching(branching),
            choice => phase.split_by(move |domain, random| choice.split(domain, random)),
        };
        match self.variable {
            VariableChoice::InputOrder => phase.select(Selection::Leftmost),
            VariableChoice::FirstFail => phase.select(Selection::FirstFail),
            VariableChoice::Smallest => phase.select(Selection::Min),
            VariableChoice::Largest => phase.select(Selection::Max),
            VariableChoice::MostConstrained => phase.select(Selection::MostConstrained),
            VariableChoice::Adaptive => phase.select(Selection::Adaptive),
            VariableChoice::AntiFirstFail => phase.rank_by(|_, domain| -domain.size()),
            VariableChoice::MaxRegret => phase.rank_by(|_, domain| -regret(domain)),
            VariableChoice::Occurrence => {
                let degrees: Vec<u32> = items.iter().map(|item| item.degree).collect();
                phase.rank_by(move |position, _| -Bound::from(degrees[position]))
            }
        }
    }
}

/// The gap between the two lowest values. The solver asks only about domains with two or more, and finitely many.
fn regret(domain: &Domain) -> Bound {
    let lowest: Vec<Int> = domain.values().take(2).collect();
    if let [least, next] = &lowest[..] { (next - least).into() } else { Bound::Inf }
}

impl ValueChoice {
    fn split(self, domain: &Domain, random: u64) -> Option<Split> {
        let middle = half(twice_the_mean(domain)?)?;
        Some(match (self, domain.ranges()) {
            (ValueChoice::Assign(pick), _) => Split::Equal(pick.from(domain, random)?),
            (ValueChoice::Exclude(pick), _) => Split::NotEqual(pick.from(domain, random)?),
            (ValueChoice::FirstInterval, [(_, end), _, ..]) => Split::AtMost(end.finite()?.clone()),
            (ValueChoice::RandomHalf, _) if random % 2 == 1 => Split::AtLeast(middle + 1),
            _ => Split::AtMost(middle),
        })
    }
}

impl Pick {
    /// Of two values that qualify, this is the lower.
    fn from(self, domain: &Domain, random: u64) -> Option<Int> {
        let size = domain.size().finite()?.clone();
        match self {
            Pick::Min => domain.min().finite().cloned(),
            Pick::Max => domain.max().finite().cloned(),
            Pick::Median => nth(domain, half(size - 1)?),
            Pick::Random => nth(domain, Int::from(random).mod_floor(&size)?),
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
