//! What takes search: the lens, conflicts, values in solutions, redundant constraints and the panel's request.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::editor::{Editor, MODEL, assert_has, example, list};

const TRIO: &str = "var x, y in 1..2;\nvar z in 0..3;\nz > 0;\nall_different([x, y, z]);\n";
/// Propagation sees nothing wrong, and search would take years.
const ENDLESS: &str = "var p, q in 2..10 ^ 30;\np * q == 2 ^ 127 - 1;\n";

fn searching(files: &[(&str, &str)], text: &str) -> Editor {
    let mut editor = Editor::with(files, json!({ "analysisBudget": 600_000, "searchBudget": 600_000 }));
    editor.open(MODEL, text);
    editor
}

impl Editor {
    fn solution(&mut self, index: usize) -> Value {
        self.connection.request("fdm/solution", json!({ "textDocument": { "uri": self.uri(MODEL) }, "index": index }))
    }

    fn lens_now(&mut self) -> Option<String> {
        let lenses = self.about("codeLens", json!({}));
        list(&lenses).first().map(|lens| lens["command"]["title"].as_str().unwrap().to_owned())
    }

    /// The panel's request waits for the count.
    fn lens(&mut self) -> Option<String> {
        self.solution(0);
        self.lens_now()
    }

    fn settle(&mut self) {
        self.connection.take(|message| message["params"]["isSettled"] == true);
    }

    fn places(&self, name: &str, diagnostics: &Value) -> Vec<String> {
        list(diagnostics).iter().map(|diagnostic| self.slice(name, &diagnostic["range"])).collect()
    }

    fn fade_redundant(&mut self) -> String {
        let params = json!({ "command": "fdm.redundant", "arguments": [self.uri(MODEL)] });
        self.connection.request("workspace/executeCommand", params);
        let message = self.connection.take(|message| message["method"] == "window/showMessage");
        message["params"]["message"].as_str().unwrap().to_owned()
    }
}

#[test]
fn the_lens_says_what_is_known() {
    let mut editor = searching(&[], "");
    for (text, lens) in [
        ("var x in 1..9; x * x == 49;", "unique solution"),
        ("var x in 1..12;", "12 solutions"),
        ("var x in 1..1000;", "1,000 solutions"),
        ("var x in 1..1001;", "more than 1,000 solutions"),
        ("var x, y in 1..17; solve maximize x + y;", "optimum 34"),
        ("var x, y in 1..9; x < y; solve minimize x, maximize y;", "optimum 1, 9"),
        ("var x in 1..9; x > 9;", "no solution"),
        ("var x, y, z in 1..2; x != y; y != z; z != x;", "no solution"),
        ("var x, y in 1..3; solve only x;", "3 solutions"),
        ("var x; x > 0;", "undecided: `x` needs bounds: it is in 1..sup"),
        ("var x in 1..9; x > y;", "undecided: the model has an error"),
        ("var x in 1..9; x >", "undecided: the model has an error"),
        ("param n: int; var x in 1..9; x > n;", "undecided: a param has no value"),
    ] {
        editor.edit(MODEL, &editor.text(MODEL), text);
        assert_eq!(editor.lens().as_deref(), Some(lens), "{text}");
    }
    editor.edit(MODEL, &editor.text(MODEL), "fn twice(n: int) -> int = 2 * n;");
    assert_eq!(editor.lens(), None);
}

#[test]
fn a_search_ends_with_its_budget_and_a_budget_of_zero_turns_it_off() {
    let mut editor = Editor::with(&[], json!({ "analysisBudget": 600_000, "searchBudget": 50 }));
    editor.open(MODEL, ENDLESS);
    assert_eq!(editor.lens().unwrap(), "undecided: out of time");
    assert_eq!(Editor::on(TRIO).lens(), None);
}

#[test]
fn a_long_search_holds_up_nothing_and_the_next_edit_cancels_it() {
    let mut editor = searching(&[], ENDLESS);
    let waiting = editor.connection.ask("fdm/solution", editor.document(MODEL));
    assert_has(&editor.hover("p, q"), &["Inferred"]);
    assert_eq!(editor.lens_now().unwrap(), "searching…");
    editor.edit(MODEL, ENDLESS, TRIO);
    assert_eq!(editor.connection.response(waiting)["error"]["code"], -32801);
    // The searches of a model take turns, so this one starts only when the first has ended.
    editor.connection.take(|message| message["method"] == "workspace/codeLens/refresh");
    assert_eq!(editor.lens().unwrap(), "2 solutions");
}

#[test]
fn exactly_the_minimal_conflict_is_underlined_and_each_part_links_to_the_others() {
    let mut editor = searching(&[], "var x, y, z in 1..9;\nx > 5;\nz != x;\ny > 5;\nz < 9;\nx + y < 12;\n");
    let parts = editor.diagnostics(MODEL, &["W0310"; 3]);
    let places = editor.places(MODEL, &parts);
    assert_eq!(places, ["x > 5", "y > 5", "x + y < 12"]);
    for (part, place) in list(&parts).iter().zip(&places) {
        let links =
            list(&part["relatedInformation"]).iter().map(|link| editor.slice(MODEL, &link["location"]["range"]));
        assert!(links.eq(places.iter().filter(|other| *other != place).cloned()), "{part}");
    }
    editor.edit(MODEL, "< 12", "< 13");
    editor.diagnostics(MODEL, &[]);
}

#[test]
fn a_repeated_given_conflicts_with_its_twin_and_one_rule_in_an_import() {
    let text = "import \"rules.fdm\";\ncell[1, 1] == 3;\ncell[9, ..] == [5, _, 2, _, _, _, _, 5, _];\n";
    let mut editor = searching(&[("rules.fdm", &example("sudoku_rules"))], text);
    let own = editor.diagnostics(MODEL, &["W0310"; 3]);
    assert_eq!(editor.places(MODEL, &own), ["\"rules.fdm\"", "5", "5"]);
    assert_has(&own[2].to_string(), &["cell[9, 8] == 5", "conflicts with cell[9, 1] == 5", "row 9"]);
    let imported = editor.diagnostics("rules.fdm", &["W0310"]);
    assert_eq!(editor.places("rules.fdm", &imported), ["all_distinct(cell[i, ..])"]);
}

#[test]
fn a_hover_marks_the_values_in_solutions_and_links_to_what_removed_the_others() {
    let mut editor = searching(&[], "var x, y in 1..2;\nvar z in 0..3;\nz > 0;\nx != y;\nx != z;\ny != z;\n");
    editor.settle();
    let link = |text: &str, line: usize| format!("[`{text}`]({}#L{line},1)", editor.uri(MODEL));
    let reasons = format!(
        "Ruled out:\n\n- `0` by {}\n- `1..2` by {}, {}, {}\n",
        link("z > 0", 3),
        link("x != y", 4),
        link("x != z", 5),
        link("y != z", 6)
    );
    assert_has(&editor.hover("z in"), &["Inferred: `1..3`", "**In solutions:** `3`\n", &reasons]);
    editor.edit(MODEL, "z > 0;", "z in 1..2;");
    editor.settle();
    assert_has(&editor.hover("z in"), &["Inferred: `1..2`", "**In solutions:** nothing"]);
}

#[test]
fn values_in_solutions_are_exact_where_the_solutions_are_not_all_listed() {
    for rest in ["var many in 1..5000;", "solve only x;", "solve maximize x;"] {
        let text = format!("var x, y in 1..2;\nvar z in 1..4;\nx != y; x != z; y != z;\n{rest}");
        let mut editor = searching(&[], &text);
        editor.settle();
        assert_has(&editor.hover("z in"), &["**In solutions:** `3..4` (2 values)\n"]);
    }
}

#[test]
fn a_blank_in_a_literal_stands_for_its_cell_and_a_rules_name_stays_text() {
    let text = "var g[2, 2] in 1..2;\nrule \"](x) `<b>`\" { all_different(g[1, ..]); }\ng == [[1, _], [_, _]];\n";
    let mut editor = searching(&[], text);
    editor.settle();
    let reason = ["- `1` by [`` \"](x) `<b>`\" ``](file:", "[`g[1, 1] == 1`]("];
    assert_has(&editor.hover("1, $_]"), &["```fdm\ng[1, 2]\n```", "**In solutions:** `2`", reason[0], reason[1]]);
}

#[test]
fn the_command_fades_redundant_constraints_until_the_next_edit() {
    let text = "var q[3] in 1..9;\nq[1] > 4;\nq[1] > 2;\nfor i in 1..3 { q[i] != 1; }\n";
    let mut editor = searching(&[], text);
    assert_has(&editor.fade_redundant(), &["Each of 2 constraints"]);
    let hints = editor.diagnostics(MODEL, &["W0311", "W0312"]);
    assert_eq!(editor.places(MODEL, &hints), ["q[1] > 2", "q[i] != 1"]);
    // Two iterations of the loop are needed, so its text stays as it is.
    assert_eq!((&hints[0]["tags"], &hints[1]["tags"]), (&json!([1]), &Value::Null));
    assert_has(hints[1]["message"].as_str().unwrap(), &["i = 1"]);
    editor.edit(MODEL, "> 4", "> 1 + nothing");
    editor.diagnostics(MODEL, &["E0101"]);
    assert_has(&editor.fade_redundant(), &["the model has an error"]);
}

#[test]
fn the_panel_steps_through_every_solution_and_the_best_come_first() {
    let mut editor = searching(&[], "var x in 1..20;\nsolve maximize x;\n");
    for index in 0..20 {
        let page = editor.solution(index)["solution"].take();
        assert_eq!((&page["index"], &page["text"]), (&json!(index), &json!(format!("x = {}", 20 - index))));
    }
    let last = editor.solution(20)["solution"].take();
    assert_eq!((&last["index"], &last["total"], &last["objective"]), (&json!(19), &json!(20), &json!("1")));

    editor.edit(MODEL, &editor.text(MODEL), "var x in 1..5000;");
    let texts: BTreeSet<String> =
        (995..1005).map(|index| editor.solution(index)["solution"]["text"].to_string()).collect();
    assert_eq!(texts.len(), 10);
}

#[test]
fn the_panel_has_the_picture_and_a_grids_candidates_and_follows_an_import() {
    let rules =
        "var g[1, 3] in 1..3;\ng[1, 1] < 3; g[1, 2] < 3;\nfor i in 1..3, j in i + 1..3 { g[1, i] != g[1, j]; }\n";
    let mut editor = searching(&[("rules.fdm", rules)], "import \"rules.fdm\";\ndraw grid(g);\n");
    let answer = editor.solution(1);
    assert_eq!((&answer["summary"], &answer["solution"]["total"]), (&json!("2 solutions"), &json!(2)));
    assert_has(answer["solution"]["svg"].as_str().unwrap(), &["<svg", ">3</text>"]);
    let mark = |text, standing| json!({ "text": text, "standing": standing });
    assert_eq!(
        answer["grids"][0]["cells"][2],
        json!([mark("1", "refuted"), mark("2", "refuted"), mark("3", "proved")])
    );

    editor.settle();
    editor.connection.inbox.clear();
    editor.open("rules.fdm", &format!("{rules}g[1, 1] == 2;"));
    let uri = editor.uri(MODEL);
    editor.connection.take(|it| it["params"] == json!({ "textDocument": { "uri": uri }, "isSettled": false }));
    let answer = editor.solution(1);
    assert_eq!((&answer["summary"], &answer["solution"]["index"]), (&json!("unique solution"), &json!(0)));
}

#[test]
fn the_search_reads_a_grid_with_the_setting_for_its_blanks() {
    let settings = json!({ "analysisBudget": 600_000, "searchBudget": 600_000, "data": ["w=w.csv"], "blank": 7 });
    let mut editor = Editor::with(&[("w.csv", "2,_,0")], settings);
    editor.open(MODEL, "param w: int[];\nvar x in 1..sum(w);");
    assert_eq!(editor.lens().unwrap(), "9 solutions");
}
