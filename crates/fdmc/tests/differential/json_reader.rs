//! Solves the output of `--to json` by brute force, from its description in `docs/compile.md` alone.

use std::collections::{BTreeMap, BTreeSet};

use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};
use serde_json::{Value as Json, json};

use crate::definitions;
use crate::term::Int;

/// Stands in for an open end. It is wide enough for the generator's only unbounded local, a small triangular number.
const WINDOW: i64 = 8;

fn int(json: &Json) -> Int {
    json.as_number().unwrap_or_else(|| panic!("{json} is no number")).to_string().parse().unwrap()
}

fn items(json: &Json) -> &[Json] {
    json.as_array().unwrap_or_else(|| panic!("{json} is no list"))
}

fn ints(json: &Json) -> Vec<Int> {
    items(json).iter().map(int).collect()
}

fn id(json: &Json) -> usize {
    int(json).to_usize().unwrap()
}

fn members(set: &Json) -> Vec<Int> {
    let range = |range: &Json| {
        let [low, high] = [0, 1].map(|end| range[end].is_number().then(|| int(&range[end])));
        let low = low.unwrap_or_else(|| high.clone().unwrap_or_default().min(Int::ZERO) - WINDOW);
        let high = high.unwrap_or_else(|| low.clone().max(Int::ZERO) + WINDOW);
        std::iter::successors(Some(low), |value| Some(value + 1)).take_while(move |value| *value <= high)
    };
    items(set).iter().flat_map(range).collect()
}

struct Reader<'m> {
    model: &'m Json,
    /// By the position of a variable or a counter among the expressions.
    values: BTreeMap<usize, Int>,
    /// The variables that have been read.
    read: BTreeSet<usize>,
}

/// The solutions in the order of merit and then of the phases, as lines of `fdmc solve`.
pub(crate) fn solve(model: &Json) -> Vec<Json> {
    assert_eq!((&model["format"], &model["version"]), (&json!("fdm-model"), &json!(1)));
    let cells: Vec<usize> =
        items(&model["unknowns"]).iter().flat_map(|unknown| items(&unknown["cells"])).map(id).collect();
    let domains: Vec<Vec<Int>> = cells.iter().map(|&cell| members(&model["expressions"][cell]["domain"])).collect();
    let mut found = BTreeMap::new();
    for values in crate::generator::assignments(&domains, cells.len()) {
        let mut reader =
            Reader { model, values: cells.iter().copied().zip(values.clone()).collect(), read: BTreeSet::new() };
        let goals = items(&model["search"]["goals"]);
        let objective: Option<Vec<Int>> = goals.iter().map(|goal| reader.value(&goal["expression"])).collect();
        let Some(objective) = objective.filter(|_| reader.complete().is_ok()) else { continue };
        let signed = |value: Int, is_reversed: bool| if is_reversed { -value } else { value };
        let merits =
            goals.iter().zip(&objective).map(|(goal, value)| Some(signed(value.clone(), goal["sense"] == "maximize")));
        let mut key: Vec<Option<Int>> = merits.collect();
        for phase in items(&model["search"]["phases"]) {
            key.extend(
                items(&phase["items"]).iter().map(|item| Some(signed(reader.value(item)?, phase["order"] == "down"))),
            );
        }
        let numbers = |values: &[Int]| Vec::from_iter(values.iter().map(|it| it.to_string().parse::<Json>().unwrap()));
        found.insert(key, json!({"type": "solution", "values": numbers(&values), "objective": numbers(&objective)}));
    }
    found.into_values().collect()
}

impl Reader<'_> {
    /// Looks for values of the locals. The error holds the variables that are to blame, so that the others are skipped.
    fn complete(&mut self) -> Result<(), BTreeSet<usize>> {
        let (model, mut next) = (self.model, None);
        for constraint in items(&model["constraints"]) {
            self.read.clear();
            let holds = self.holds(&constraint["expression"]);
            match self.read.iter().find(|&read| !self.values.contains_key(read)) {
                Some(&local) => next = next.or(Some(local)),
                None if holds => {}
                None => return Err(self.read.clone()),
            }
        }
        let Some(local) = next else { return Ok(()) };
        let mut blamed = BTreeSet::new();
        for value in members(&model["expressions"][local]["domain"]) {
            self.values.insert(local, value);
            let Err(culprits) = self.complete() else { return Ok(()) };
            self.values.remove(&local);
            if !culprits.contains(&local) {
                return Err(culprits);
            }
            blamed.extend(culprits.into_iter().filter(|&culprit| culprit != local));
        }
        Err(blamed)
    }

    fn holds(&mut self, reference: &Json) -> bool {
        self.value(reference).expect("a Boolean is defined") == Int::from(1)
    }

    fn each(&mut self, references: &Json) -> Option<Vec<Int>> {
        items(references).iter().map(|reference| self.value(reference)).collect()
    }

    fn sum(&mut self, terms: &Json) -> Option<Int> {
        items(terms).iter().map(|term| Some(int(&term[0]) * self.value(&term[1])?)).sum()
    }

    fn table(&self, reference: &Json) -> Vec<Vec<Int>> {
        items(&self.model["tables"][id(reference)]).iter().map(ints).collect()
    }

    /// `None` is undefined.
    fn value(&mut self, reference: &Json) -> Option<Int> {
        let node = &self.model["expressions"][id(reference)];
        let (op, args) = (node["op"].as_str().unwrap(), &node["args"]);
        Some(match op {
            "unknown" | "local" => {
                self.read.insert(id(reference));
                self.values.get(&id(reference)).cloned().unwrap_or_default()
            }
            "counter" => self.values[&id(reference)].clone(),
            "constant" => int(&node["value"]),
            "undefined" => return None,
            "sum" => self.sum(&node["terms"])? + int(&node["constant"]),
            "mul" | "quot" | "rem" | "div" | "mod" | "pow" => binary(op, self.value(&args[0])?, self.value(&args[1])?)?,
            "abs" => self.value(&args[0])?.abs(),
            "sign" => self.value(&args[0])?.signum(),
            "min" => self.each(args)?.into_iter().min()?,
            "max" => self.each(args)?.into_iter().max()?,
            "element" => {
                let position = self.value(&node["index"])?.to_usize()?.checked_sub(1)?;
                self.value(args.get(position)?)?
            }
            "if" | "provided" => {
                let branch = if self.holds(&args[0]) { 1 } else { 2 };
                self.value(args.get(branch)?)?
            }
            _ => u8::from(self.truth(op, node) == Some(true)).into(),
        })
    }

    fn truth(&mut self, op: &str, node: &Json) -> Option<bool> {
        let args = &node["args"];
        Some(match op {
            "eq" => self.sum(&node["terms"])? == int(&node["constant"]),
            "ne" => self.sum(&node["terms"])? != int(&node["constant"]),
            "le" => self.sum(&node["terms"])? <= int(&node["constant"]),
            "in" => {
                let value = self.value(&args[0])?;
                let has = |range: &Json| {
                    (range[0].is_null() || int(&range[0]) <= value) && (range[1].is_null() || value <= int(&range[1]))
                };
                items(&node["set"]).iter().any(has)
            }
            "not" => !self.holds(&args[0]),
            "and" => items(args).iter().all(|item| self.holds(item)),
            "or" => items(args).iter().any(|item| self.holds(item)),
            "iff" => self.holds(&args[0]) == self.holds(&args[1]),
            "serialized" => definitions::serialized(&self.each(&node["starts"])?, &self.each(&node["durations"])?),
            "cumulative" => {
                let [starts, durations, demands] = ["starts", "durations", "demands"].map(|key| self.each(&node[key]));
                definitions::cumulative(&starts?, &durations?, &demands?, &self.value(&node["limit"])?)
            }
            _ => {
                let xs = self.each(&node["xs"])?;
                self.over_list(op, node, &xs)?
            }
        })
    }

    fn over_list(&mut self, op: &str, node: &Json, xs: &[Int]) -> Option<bool> {
        Some(match op {
            "all_different" | "all_distinct" => definitions::all_different(xs),
            "lex_le" => *xs <= *self.each(&node["ys"])?,
            "table" => self.table(&node["rows"]).iter().any(|row| row == xs),
            "circuit" => definitions::circuit(xs, 1),
            "subcircuit" => definitions::subcircuit(xs, 1),
            "inverse" => definitions::inverse((xs, 1), (&self.each(&node["ys"])?, 1)),
            "disjoint2" => {
                let [widths, ys, heights] = ["widths", "ys", "heights"].map(|key| self.each(&node[key]));
                definitions::disjoint2(xs, &widths?, &ys?, &heights?)
            }
            "global_cardinality" => {
                let (keys, cost) = (ints(&node["keys"]), &node["cost"]);
                let price = |(x, row): (&Int, Vec<Int>)| Some(row[keys.iter().position(|key| key == x)?].clone());
                definitions::cardinality(xs, &keys, &self.each(&node["counts"])?)
                    && (cost.is_null()
                        || xs.iter().zip(self.table(&cost["matrix"])).map(price).sum::<Option<Int>>()?
                            == self.value(&cost["total"])?)
            }
            "connected" => {
                let edges = self
                    .table(&node["edges"])
                    .into_iter()
                    .map(|edge| [0, 1].map(|end| edge[end].to_usize().unwrap() - 1).into());
                definitions::connected(&Vec::from_iter(xs.iter().map(Int::is_positive)), &Vec::from_iter(edges))
            }
            "automaton" => {
                let paths =
                    definitions::paths(xs, &ints(&node["start"]), &ints(&node["accept"]), &self.table(&node["arcs"]));
                paths
                    .iter()
                    .any(|path| node["counters"].is_null() || self.counts(&node["counters"], path) == Some(true))
            }
            _ => panic!("`{op}` is not documented"),
        })
    }

    fn counts(&mut self, counters: &Json, path: &[usize]) -> Option<bool> {
        let mut values = self.each(&counters["initial"])?;
        for (step, arc) in items(&counters["steps"]).iter().zip(path) {
            self.values.extend(items(&step["before"]).iter().map(id).zip(values));
            values = self.each(&step["after"][arc - 1])?;
        }
        Some(values == self.each(&counters["final"])?)
    }
}

fn binary(op: &str, a: Int, b: Int) -> Option<Int> {
    match op {
        "mul" => Some(a * b),
        "pow" if a.abs() == Int::from(1) => Some(if b.is_odd() { a } else { a.abs() }),
        "pow" => (!b.is_negative()).then(|| a.pow(b.to_u32().unwrap())),
        _ if b == Int::ZERO => None,
        "quot" => Some(a / b),
        "rem" => Some(a % b),
        "div" => Some(a.div_floor(&b)),
        _ => Some(a.mod_floor(&b)),
    }
}
