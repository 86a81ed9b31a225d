//! One part of a search that separate runs share.

use std::fmt;
use std::str::FromStr;

/// Part `I` of `N`, written `I/N`. The parts are disjoint, and together they hold every solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    number: usize,
    count: usize,
}

impl Shard {
    /// Each run lays out all the parts before it searches its own, at a cost that grows with their number.
    const MOST: usize = 100_000;

    /// Which part this is, from 1.
    pub fn number(self) -> usize {
        self.number
    }

    /// How many parts there are.
    pub fn count(self) -> usize {
        self.count
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let whole = |text: &str| text.trim().replace('_', "").parse::<usize>().ok();
        match text.split_once('/').and_then(|(number, count)| whole(number).zip(whole(count))) {
            None | Some((_, 0)) => Err("write which part of how many, as in 2/8".to_owned()),
            Some((_, count)) if count > Self::MOST => Err(format!("the limit is {} parts", Self::MOST)),
            Some((number, count)) if (1..=count).contains(&number) => Ok(Self { number, count }),
            Some((_, count)) => Err(format!("the parts are numbered from 1/{count} to {count}/{count}")),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.number, self.count)
    }
}
