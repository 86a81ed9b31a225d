//! Grids, as spreadsheets save them and people type them.

use fdm_lower::{DataFile, Options, Recorded};

use crate::{Input, flatten};

/// The code and place of each diagnostic, and then the param's value if it has one.
fn read(ty: &str, grid: &str, blank: Option<i64>) -> String {
    let mut options = Options::default();
    (options.data, options.blank) = (vec![DataFile::Grid("g".into(), "g.csv".into())], blank.map(Into::into));
    let model = &format!("enum Shift {{ early, late }} enum _P {{ Ada, Ben, cy_li }} param g: {ty};");
    let (lowered, sources) = flatten(Input { model, files: &[("g.csv", grid)], options, ..Input::default() });
    let diagnostics = lowered.diagnostics.iter().map(|diagnostic| {
        let span = diagnostic.span().unwrap();
        format!("{} {}:'{}'", diagnostic.code.id, sources.position(span).line, sources.slice(span))
    });
    let text = |item: &Recorded| if let Recorded::Fixed(scalar) = item { scalar.to_string() } else { panic!() };
    let value = lowered.instance.params().into_iter().map(|(_, value)| value.map(text).to_string());
    diagnostics.chain(value).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn check(ty: &str, cases: &[(&str, &str)]) {
    let wrong = cases.iter().map(|&(grid, expected)| (grid, read(ty, grid, None), expected));
    let wrong: Vec<_> = wrong.filter(|(_, got, expected)| got != expected).collect();
    assert!(wrong.is_empty(), "grid, got, expected: {wrong:#?}");
}

#[test]
fn every_way_to_separate_gives_the_same_matrix() {
    let grids = [
        "1,0,-3\n0,5,6",
        "1,,-3\r\n,5,6\r\n\r\n",
        "\n1;.;−3\r \r_;5;6\r",
        "1,-,-3\n–,5,6",
        "1\t\t-3\n\t5\t6\n",
        "\t 1  0 -3\t\n\t 0\u{a0}5 6\t\n",
        "1,\t0,\t-3\n0,\t5,\t6\n\u{1a}",
        "\u{feff}\"1\" , \"0\",\"-3\"\n“0”,\" 5 \",+6",
        "1,0;0,0;-3,0\n0;5;6,00",
        "1.000e+00 0.000e+00 -3.000e+00\n0.0 5.0 6.0",
        "sep=|\r\n1|0|-3\r\n0|5|6",
        "true,FALSE,-3\nFalse,5,6",
        " [[1, 0, -3],\u{a0}[0, 5, 6]]\n",
    ];
    check("int[][]", &grids.map(|grid| (grid, "[[1, 0, -3], [0, 5, 6]]")));
    check(
        "int[][]",
        &[
            ("1.3\n_56", "[[1, 0, 3], [0, 5, 6]]"),
            ("sep=,\n12\n34", "[[12], [34]]"),
            ("1,2\n,\n3,4", "[[1, 2], [0, 0], [3, 4]]"),
            ("1 234;\"1,234,567\"\n1'000;1.234,00", "[[1234, 1234567], [1000, 1234]]"),
            ("100 200\t\n300 400\t", "[[100, 200], [300, 400]]"),
            ("001,050\n100,002", "[[1, 50], [100, 2]]"),
        ],
    );
}

#[test]
fn headings_and_labels_are_skipped_with_a_note() {
    check(
        "int[][]",
        &[
            ("Puzzle 7\n1 2\n3 4", "W0205 1:'Puzzle 7' [[1, 2], [3, 4]]"),
            ("Grid 01, easy\n12\n3.", "W0205 1:'Grid 01, easy' [[1, 2], [3, 0]]"),
            ("2024-05-01\n1;2\n3;4", "W0205 1:'2024-05-01' [[1, 2], [3, 4]]"),
            ("\"a \"\"b\"\",\nc\",d\n1,2\n3,4", "W0205 1:'a \"\"b\"\",\nc\",d' [[1, 2], [3, 4]]"),
            (",Costs,,\n,,,\n,a,b,\n,1,0,\n,3,4,", "W0205 1:',Costs,,\n,,,\n,a,b,' [[1, 0], [3, 4]]"),
            (",a,b\nAnn Lee,1,2\nBob,3,4", "W0205 1:',a,b' W0205 2:'Ann Lee' [[1, 2], [3, 4]]"),
            (",a,b\n0,1,2\n1,3,4", "W0205 1:',a,b' W0205 2:'0' [[1, 2], [3, 4]]"),
            ("Ann,1,7\n,,\nBob,3,4\n,,", "W0205 1:'Ann' [[1, 7], [3, 4]]"),
            ("Ann,,\nBob,3,4", "E0225 1:'Ann'"),
            ("Ann,1\nBob,3\nTotal,4", "E0225 3:'Total'"),
            ("Ann,about 1,2\nBob,3,4", "W0205 1:'Ann' E0223 1:'about 1'"),
            ("a,b,c\nx,y,3\n4,5,6", "W0205 1:'a,b,c' E0223 2:'x'"),
        ],
    );
    check("int[]", &[("name,age\nAnn,5\nBob,7", "W0205 1:'name,age' W0205 2:'Ann' [5, 7]")]);
}

#[test]
fn a_header_may_be_numbers() {
    let with_header = [
        "name,1,2\nAnn,5,6\nBob,8,9",
        "city,2023,2024\nOslo,5,6\nRome,8,9",
        "city,2023,2024,\nOslo,5,6,\nRome,8,9,",
        "Product;10;25\nNut;5;6\nBolt;8;9",
        "a/b 1 2\nAnn 5 6\nBob 8 9",
        ",7,3\nAnn,5,6\nBob,8,9",
        ",1,2\n1,5,6\n2,8,9",
        ",0,1\n0,5,6\n1,8,9",
        "id,1,2\n1,5,6\n2,8,9",
        ",a,b\n10,5,6\n20,8,9",
        "Costs,,\nname,1,2\nAnn,5,6\nBob,8,9",
    ];
    for grid in with_header {
        let got = read("int[][]", grid, None);
        assert!(got.matches("W0205").count() == 2 && got.ends_with("' [[5, 6], [8, 9]]"), "{grid}: {got}");
    }
    check("int[]", &[(",0\n0,12\n1,35", "W0205 1:',0' W0205 2:'0' [12, 35]")]);
    check(
        "int[][]",
        &[
            ("Gauge,1,2,3\nAnn,5,9,6", "E0225 1:'Gauge'"),
            ("name,7,3\nAnn,5,9", "E0225 1:'name'"),
            (",10,20\n3,5,6\n7,8,9", "E0225 1:''"),
            ("Ann,1,2\nBob,5,3", "W0208 1:'Ann,1,2' W0205 1:'Ann' [[1, 2], [5, 3]]"),
            ("A,1,2,3\nB,2,3,1", "W0205 1:'A' [[1, 2, 3], [2, 3, 1]]"),
            ("x,a,b,c\nAnn,1,2,3\nBob,5,9,6", "W0205 1:'x,a,b,c' W0205 2:'Ann' [[1, 2, 3], [5, 9, 6]]"),
            (",2,3\n1,,6\n4,8,9", "[[0, 2, 3], [1, 0, 6], [4, 8, 9]]"),
        ],
    );
}

#[test]
fn a_padded_title_is_skipped_where_it_cannot_be_a_row() {
    check(
        "int[][]",
        &[
            ("Costs,,\n1,2,3\n4,5,6", "W0205 1:'Costs,,' [[1, 2, 3], [4, 5, 6]]"),
            (",Puzzle 7,\n1,2,\n4,5,", "W0205 1:',Puzzle 7,' W0207 2:'' [[1, 2, 0], [4, 5, 0]]"),
        ],
    );
}

#[test]
fn the_values_of_an_enum_are_matched_by_name() {
    let last_word =
        |ty, grid| read(ty, grid, None).rsplit("W0205").next().unwrap().split_once("' ").unwrap().1.to_owned();
    for (ty, grid, expected) in [
        ("int[][]", "name,mon\nBen,5\nAda,7\nCy Li,9", "W0209 2:'Ben' [[7], [5], [9]]"),
        ("int[]", "cy_li,9\nben,5\nada,7", "W0209 1:'cy_li' [7, 5, 9]"),
        ("int[]", "late,early\n1,2", "W0209 1:'late' [2, 1]"),
        ("set[]", "late,1,7\nearly,2,", "W0209 1:'late' [2, 1 | 7]"),
        ("int[][]", "Late Early\nlate 1 2\nearly 3 4", "W0209 2:'late' W0209 1:'Late' [[4, 3], [2, 1]]"),
        ("int[][]", "Gauge,1,2\nlate,5,6\nearly,8,9", "W0209 2:'late' [[8, 9], [5, 6]]"),
        ("int[]", "Ada,7\nBen,5", "[7, 5]"),
        ("int[]", "late,1\nearly,2\nlate,3", "[1, 2, 3]"),
        ("int[]", "Ben,5\nAda,7", "E0225 1:'Ben'"),
        ("int[]", "Ben,5\nAda,7\nCy Lee,9", "E0225 3:'Cy Lee'"),
        ("int[]", "Ben,5\nAda,7\nBen,9", "E0225 3:'Ben'"),
    ] {
        assert_eq!(last_word(ty, grid), expected, "{grid}");
    }
}

#[test]
fn no_value_of_a_column_is_dropped() {
    check(
        "int[]",
        &[
            ("12\n\n45", "E0225 2:''"),
            ("12\r\n \r\n45", "E0225 2:''"),
            ("12 kg\n35", "E0223 1:'12 kg'"),
            ("weight\n12O0\n35", "W0205 1:'weight' E0223 2:'12O0'"),
            ("weight\nl200\n35", "W0205 1:'weight' E0223 2:'l200'"),
            ("weight\nabout 12\n35", "W0205 1:'weight' E0223 2:'about 12'"),
            ("weight\nunknown\n35", "W0205 1:'weight' E0223 2:'unknown'"),
            ("2024 budget\nQ1\n\n35", "W0205 1:'2024 budget\nQ1' [35]"),
        ],
    );
    check("string[]", &[("Ann\n\nBob", "E0225 2:''")]);
    assert_eq!(read("int[]", "12\n\n\n45", Some(-1)), "[12, -1, -1, 45]");
}

#[test]
fn a_row_with_a_fault_is_not_taken_for_a_heading() {
    check(
        "int[][]",
        &[
            ("1,x7,3\n4,5,6", "E0223 1:'x7'"),
            ("x7,2\n4,5", "E0223 1:'x7'"),
            ("1 x7\n4 5", "E0223 1:'x7'"),
            ("x,,\n4,5,6", "E0223 1:'x'"),
            ("x,1,2\nx,5,6", "E0223 1:'x'"),
            ("xx3\n456", "E0223 1:'x'"),
            ("? ? ?\n4 5 6", "E0223 1:'?'"),
            ("12 kg,13 kg\n4,5", "E0223 1:'12 kg'"),
            ("Ann,12 kg\nBob,5", "W0205 1:'Ann' E0223 1:'12 kg'"),
            ("1.5,2.5\n4,5", "E0223 1:'1.5'"),
            ("#N/A,5%\n4,5", "E0223 1:'#N/A'"),
            ("1,2\n3,4\nend", "E0223 3:'end'"),
            ("1,2\n3;4\n5,6", "E0223 2:'3;4'"),
            ("1,2\n3,\"4\n5,6", "E0223 2:'\"4\n5,6'"),
            ("a,b", "E0223 1:'a'"),
            (" \n", "E0223 1:''"),
        ],
    );
}

#[test]
fn what_has_two_readings_is_refused_or_noted() {
    check(
        "int[][]",
        &[
            ("1,0\n,4", "E0225 2:''"),
            ("1;2\n3;1.000", "E0225 2:'1.000'"),
            ("1,\"1,234\"", "E0225 1:'1,234'"),
            ("7,1,050", "E0225 1:'1,050'"),
            ("1,1.23457E+11", "E0225 1:'1.23457E+11'"),
            ("1 2\n3\n4 5", "W0206 2:'3' [[1, 2], [3], [4, 5]]"),
            ("1,2,\n3,4,", "W0207 1:'' [[1, 2, 0], [3, 4, 0]]"),
            ("1,2\n,\n", "W0207 2:'' [[1, 2], [0, 0]]"),
        ],
    );
    assert_eq!(read("int[][]", "1,0\n,4", Some(-1)), "[[1, 0], [-1, 4]]");
}

#[test]
fn a_list_is_one_row_or_one_column() {
    let lists = ["10,20,30", "\n10\r\r\n20\r\r\n30\n\n", "10 20 30", "10,\n20,\n30,", ",,\n10,20,30\n,,"];
    check("int[]", &lists.map(|grid| (grid, "[10, 20, 30]")));
    check("int[]", &[("1,2\n3,4", "E0223 1:'1,2'"), ("950\n1,200", "E0223 2:'1,200'"), ("1\n\"\"\n3", "[1, 0, 3]")]);
    check("int", &[("42\n", "42"), ("1 2", "E0223 1:'1 2'"), ("100000000000000000000", "100000000000000000000")]);
    check("int[][][]", &[("1", "E0223 1:''")]);
}

#[test]
fn cells_have_the_type_of_their_param() {
    check(
        "bool[][]",
        &[("TRUE,0\n1,false", "[[true, false], [true, false]]"), ("#.", "[[true, false]]"), ("1,2", "E0223 1:'2'")],
    );
    check(
        "Shift[][]",
        &[
            ("Mon,Tue\nearly,late", "W0205 1:'Mon,Tue' [[early, late]]"),
            ("Early,Late\nearly,late", "E0223 1:'Early'"),
            ("early,.", "E0223 1:'.'"),
            ("early,2", "E0223 1:'2'"),
        ],
    );
    assert_eq!(read("Shift[]", "early,.", Some(2)), "[early, late]");
    check("set[]", &[("1,2,3\n0,,\n7,9,", "[1..3, 0, 7 | 9]")]);
    check("set", &[("3\n1\n2", "1..3")]);
    check("string[]", &[("Ann Lee\nBob", "[Ann Lee, Bob]"), ("\"a,\"\"b\"\"\",c", "[a,\"b\", c]")]);
    check("string[][]", &[("#.\nab", "[[#, .], [a, b]]")]);
}

#[test]
fn any_text_gives_a_value_or_an_error() {
    let pieces = ["1", "0", ",", ";", "\t", " ", "\"", "\n", "\r", ".", "é", "late", "\u{feff}", "−", "“", "sep=\"\n"];
    let mut random = fastrand::Rng::with_seed(1);
    for ty in ["int", "int[]", "int[][]", "set[]", "Shift[][]", "string[]"].repeat(100) {
        let grid: String = (0..random.usize(..14)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        assert_ne!(read(ty, &grid, None), "", "{ty} {grid:?}");
    }
}
