//! Every model in `examples/` gives its known answer.

use serde_json::Value;

use crate::harness::{Run, example, fdmc};

/// What an example must give.
enum Answer {
    Count(u64),
    Optimum(i64),
    /// There is one solution, in which this unknown is spelled like this: a space between rows, `#` for true.
    Only(&'static str, &'static str),
    /// The first solution passes this test.
    Satisfies(fn(&Value) -> bool),
}

use Answer::{Count, Only, Optimum, Satisfies};

macro_rules! examples {
    ($($name:ident $($define:literal)?: $answer:expr,)*) => {
        const NAMES: &[&str] = &[$(stringify!($name)),*];
        $(#[test] fn $name() { check(stringify!($name), &[$("-D", $define)?], $answer); })*
    };
}

examples! {
    all_interval: Count(40),
    colouring: Count(120),
    costas: Count(444),
    cover: Optimum(18),
    factorial "product=479001600": Only("n", "12"),
    golomb "n=7": Optimum(25),
    hitori: Only("shaded", "...#.# #..... .#...# ...#.. #...#. ..#..#"),
    jobshop: Optimum(38),
    kakuro: Only("cell", "860031 341086 032165 578640 890796 680075"),
    killer_sudoku: Only("cell", "216347598 793825614 845961327 481739256 967152483 532486971 174593862 329618745 658274139"),
    knapsack: Optimum(28),
    knights_tour: Satisfies(is_knights_tour),
    langford: Count(300),
    latin: Only("cell", "1756234 7364152 3175426 5231647 4612573 2547361 6423715"),
    magic_series: Only("x", "162100000000000001000"),
    magic_square: Satisfies(is_magic_square),
    nonogram: Only(
        "filled",
        "....##.... ...####... ..######.. .########. ########## \
         .#......#. .#.##...#. .#.##.#.#. .#....#.#. .########."
    ),
    project: Optimum(28),
    queens: Count(92),
    roster: Optimum(7),
    send_more: Only("y", "2"),
    skyscrapers: Only("height", "12354 34125 25431 43512 51243"),
    slitherlink: Only("inside", "........ .#.#.##. .#.####. .#.#..#. .####.#. ..#..... .######. ........"),
    squares: Optimum(21),
    sudoku: Only("cell", "812753649 943682175 675491283 154237896 369845721 287169534 521974368 438526917 796318452"),
    sudoku_rules: Satisfies(|values| numbers(&values["cell"]).chunks(9).all(is_permutation)),
    thermo_sudoku: Only("cell", "238516749 761934582 549278316 813497265 456382197 972165834 625841973 197653428 384729651"),
    tour: Optimum(137),
    turns: Count(2),
    zebra: Only("zebra_owner", "japanese"),
}

#[test]
fn no_example_is_left_out() {
    let folder = std::path::PathBuf::from(example("any")).with_file_name("");
    for entry in folder.read_dir().unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        assert!(name.strip_suffix(".fdm").is_none_or(|name| NAMES.contains(&name)), "{name} has no test");
    }
}

fn check(name: &str, defines: &[&str], answer: Answer) {
    let solve = |flags: &[&str]| -> Run {
        let run = fdmc(&[&["solve", &example(name)], defines, flags].concat());
        assert!(run.status == 0 && run.stderr.is_empty(), "{run}");
        run
    };
    // As text, so that its `show` runs too.
    solve(&[]);
    match answer {
        Count(count) => assert_eq!(solve(&["--count", "--format=json"]).line("status")["solutions"], count),
        Optimum(best) => assert_eq!(solve(&["--format=json"]).line("solution")["objective"][0], best),
        Only(unknown, value) => {
            assert_eq!(spell(&solve(&["--unique", "--format=json"]).line("solution")["values"][unknown]), value);
        }
        Satisfies(test) => assert!(test(&solve(&["--format=json"]).line("solution")["values"])),
    }
}

fn spell(value: &Value) -> String {
    match value {
        Value::Array(items) => {
            items.iter().map(spell).collect::<Vec<_>>().join(if items[0].is_array() { " " } else { "" })
        }
        Value::Bool(filled) => (if *filled { "#" } else { "." }).to_owned(),
        Value::String(name) => name.clone(),
        number => number.to_string(),
    }
}

fn numbers(value: &Value) -> Vec<usize> {
    match value {
        Value::Array(items) => items.iter().flat_map(numbers).collect(),
        number => vec![number.as_u64().unwrap() as usize],
    }
}

fn is_permutation(numbers: &[usize]) -> bool {
    (1..=numbers.len()).all(|number| numbers.contains(&number))
}

fn is_knights_tour(values: &Value) -> bool {
    let next = numbers(&values["next"]);
    let path: Vec<usize> = std::iter::successors(Some(1), |square| Some(next[square - 1])).take(65).collect();
    let is_jump = |a: usize, b: usize| (a / 8).abs_diff(b / 8) * (a % 8).abs_diff(b % 8) == 2;
    is_permutation(&path[1..]) && path.windows(2).all(|pair| is_jump(pair[0] - 1, pair[1] - 1))
}

fn is_magic_square(values: &Value) -> bool {
    let cells = numbers(&values["cell"]);
    let mut lines = (0..4).flat_map(|i| [(4 * i, 1), (i, 4)]).chain([(0, 5), (3, 3)]);
    is_permutation(&cells) && lines.all(|(first, step)| (0..4).map(|k| cells[first + k * step]).sum::<usize>() == 34)
}
