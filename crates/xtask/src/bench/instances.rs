//! Seeded data for the models in `examples/`. Every instance has a solution.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use fastrand::Rng;
use serde_json::{Value, json};

pub(super) struct Instance {
    /// Its name in `examples/`.
    pub(super) model: &'static str,
    /// Such as `jobshop-15x10`.
    pub(super) name: String,
    pub(super) data: Value,
}

impl Instance {
    fn new(model: &'static str, size: impl std::fmt::Display, data: Value) -> Self {
        Self { model, name: format!("{model}-{size}"), data }
    }

    /// For a model whose only param is `n`.
    pub(super) fn sized(model: &'static str, n: usize) -> Self {
        Self::new(model, n, json!({"n": n}))
    }

    pub(super) fn write_in(&self, folder: &Path) -> Result<PathBuf> {
        let path = folder.join(format!("{}.json", self.name));
        std::fs::write(&path, format!("{}\n", self.data))
            .with_context(|| format!("cannot write {}", path.display()))?;
        Ok(path)
    }
}

fn list<T>(length: usize, item: impl FnMut() -> T) -> Vec<T> {
    std::iter::repeat_with(item).take(length).collect()
}

fn permutation(length: usize, rng: &mut Rng) -> Vec<usize> {
    let mut items: Vec<usize> = (0..length).collect();
    rng.shuffle(&mut items);
    items
}

/// Each job visits the machines in a random order, for 1 to 99 units each.
pub(super) fn jobshop(jobs: usize, machines: usize, seed: u64) -> Instance {
    let mut rng = Rng::with_seed(seed);
    let machine = list(jobs, || permutation(machines, &mut rng));
    let duration = list(jobs, || list(machines, || rng.u32(1..100)));
    Instance::new("jobshop", format!("{jobs}x{machines}"), json!({"machine": machine, "duration": duration}))
}

/// Four scarce resources, of which each task needs `needed`. A task has one or two successors, but the last has none.
pub(super) fn project(tasks: usize, needed: usize, seed: u64) -> Instance {
    const RESOURCES: usize = 4;
    let mut rng = Rng::with_seed(seed);
    let capacity = list(RESOURCES, || rng.u32(15..20));
    let duration = list(tasks, || rng.u32(1..=10));
    let ranks = list(tasks, || permutation(RESOURCES, &mut rng));
    let demand: Vec<Vec<u32>> = (0..RESOURCES)
        .map(|r| ranks.iter().map(|rank| if rank[r] < needed { rng.u32(1..=10) } else { 0 }).collect())
        .collect();
    let successors: Vec<Vec<usize>> = (1..=tasks)
        .map(|task| permutation(tasks - task, &mut rng).iter().take(rng.usize(1..=2)).map(|k| task + 1 + k).collect())
        .collect();
    let data = json!({"capacity": capacity, "duration": duration, "demand": demand, "successors": successors});
    Instance::new("project", tasks, data)
}

/// The clues of a picture of noise, which line-by-line reasoning does not get far with.
pub(super) fn nonogram(side: usize, seed: u64) -> Instance {
    let mut rng = Rng::with_seed(seed);
    let picture = list(side, || list(side, || i64::from(rng.u32(..100) < 42)));
    let clues = |lines: &[Vec<i64>]| lines.iter().map(|line| runs(line)).collect::<Vec<_>>();
    Instance::new("nonogram", side, json!({"rows": clues(&picture), "columns": clues(&transpose(&picture))}))
}

/// The lengths of the runs of filled cells.
pub(super) fn runs(line: &[i64]) -> Vec<i64> {
    line.split(|&cell| cell == 0).filter(|run| !run.is_empty()).map(|run| run.len() as i64).collect()
}

pub(super) fn transpose(rows: &[Vec<i64>]) -> Vec<Vec<i64>> {
    (0..rows.first().map_or(0, Vec::len)).map(|column| rows.iter().map(|row| row[column]).collect()).collect()
}

/// A Latin square with the same number of holes in every row and column, which makes it hard to complete.
pub(super) fn latin(order: usize, holes: usize, seed: u64) -> Instance {
    let mut rng = Rng::with_seed(seed);
    let (square, mask) = (latin_square(order, &mut rng), latin_square(order, &mut rng));
    let cell = |r: usize, c: usize| if mask[r][c] < holes { 0 } else { square[r][c] + 1 };
    let given: Vec<Vec<usize>> = (0..order).map(|r| (0..order).map(|c| cell(r, c)).collect()).collect();
    Instance::new("latin", order, json!({"given": given}))
}

/// Each row is a random matching of symbols to the columns that lack them. By Hall's theorem there always is one.
fn latin_square(order: usize, rng: &mut Rng) -> Vec<Vec<usize>> {
    fn place(symbol: usize, open: &[Vec<usize>], row: &mut [Option<usize>], tried: &mut [bool]) -> bool {
        open[symbol].iter().any(|&column| {
            let is_freed = !std::mem::replace(&mut tried[column], true)
                && row[column].is_none_or(|other| place(other, open, row, tried));
            if is_freed {
                row[column] = Some(symbol);
            }
            is_freed
        })
    }

    let mut open = list(order, || (0..order).collect::<Vec<_>>());
    list(order, || {
        open.iter_mut().for_each(|columns| rng.shuffle(columns));
        let mut row = vec![None; order];
        for symbol in permutation(order, rng) {
            assert!(place(symbol, &open, &mut row, &mut vec![false; order]), "a Latin rectangle can be extended");
        }
        let row: Vec<usize> = row.into_iter().flatten().collect();
        row.iter().enumerate().for_each(|(column, &symbol)| open[symbol].retain(|&other| other != column));
        row
    })
}

/// Cities at random in a square, with distances rounded down.
pub(super) fn tour(cities: usize, seed: u64) -> Instance {
    let mut rng = Rng::with_seed(seed);
    let places = list(cities, || (rng.i64(0..1000), rng.i64(0..1000)));
    let from = |a: &(i64, i64)| places.iter().map(|b| ((a.0 - b.0).pow(2) + (a.1 - b.1).pow(2)).isqrt()).collect();
    Instance::new("tour", cities, json!({"distance": places.iter().map(from).collect::<Vec<Vec<i64>>>()}))
}

/// Three measures, in each of which half of the total fits. Larger items tend to be worth more.
pub(super) fn knapsack(items: usize, seed: u64) -> Instance {
    let mut rng = Rng::with_seed(seed);
    let size = list(3, || list(items, || rng.i64(1..100)));
    let value: Vec<i64> = transpose(&size).iter().map(|sizes| sizes.iter().sum::<i64>() / 3 + rng.i64(1..50)).collect();
    let capacity: Vec<i64> = size.iter().map(|sizes| sizes.iter().sum::<i64>() / 2).collect();
    Instance::new("knapsack", items, json!({"value": value, "size": size, "capacity": capacity}))
}

/// Each town has one site in twenty within reach.
pub(super) fn cover(sites: usize, towns: usize, seed: u64) -> Instance {
    let mut rng = Rng::with_seed(seed);
    let cost = list(sites, || rng.u32(1..=100));
    let within_reach: Vec<Vec<usize>> =
        list(towns, || permutation(sites, &mut rng).iter().take(sites / 20).map(|site| site + 1).collect());
    Instance::new("cover", format!("{sites}x{towns}"), json!({"cost": cost, "within_reach": within_reach}))
}

/// Random edges between vertices that differ in a hidden colouring.
pub(super) fn colouring(vertices: usize, edges: usize, colours: usize, seed: u64) -> Instance {
    let mut rng = Rng::with_seed(seed);
    let hidden = permutation(vertices, &mut rng);
    let pairs = (1..=vertices).flat_map(|a| (a + 1..=vertices).map(move |b| [a, b]));
    let mut pairs: Vec<_> = pairs.filter(|[a, b]| hidden[a - 1] % colours != hidden[b - 1] % colours).collect();
    rng.shuffle(&mut pairs);
    pairs.truncate(edges);
    Instance::new("colouring", vertices, json!({"vertices": vertices, "colours": colours, "edges": pairs}))
}
