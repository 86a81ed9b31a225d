//! Random valid text that uses the whole grammar, as words to be joined with any spacing.

use fastrand::Rng;

pub(crate) struct Writer<'r> {
    rng: &'r mut Rng,
    words: Vec<&'static str>,
}

/// The words of one statement.
pub(crate) fn statement(rng: &mut Rng) -> Vec<&'static str> {
    let mut writer = Writer { rng, words: Vec::new() };
    writer.statement(2);
    writer.words
}

impl Writer<'_> {
    /// Writes one of `templates`, in which `E` is an expression, `P` an operand, `B` a block and `N` a name.
    fn one_of(&mut self, templates: &[&'static str], depth: u32) {
        for word in templates[self.rng.usize(..templates.len())].split(' ') {
            match word {
                "E" => self.expression(depth),
                "P" => self.operand(depth),
                "B" => self.block(depth),
                "N" => self.one_of(&["x", "y", "größe", "a_rather_long_name_for_a_thing"], 0),
                "" => {}
                _ => self.words.push(word),
            }
        }
    }

    #[rustfmt::skip]
    fn statement(&mut self, depth: u32) {
        self.one_of(&[
            "P < P ;", "f ( E , E ) ;", "N == P ;", "( E ) ;", "var N , N [ E , E ] in E ;", "var N ;", "let N = E ;",
            "param N : int [ ] [ ] ;", "param N = E ;", "enum N { N , N , N }", "enum N { N , }", "import 'a.fdm' ;",
            "data \"a.json\" ;", "show E ;", "draw grid ( E ) ;", "fn N ( N : int , N : set [ ] ) -> bool = E ;",
            "rel N ( N : int , ) B", "for N in E , N in E if E B", "for N in E B", "if E B", "rule \"r{x}\" B",
            "if E B else if E B else B", "solve ;", "solve only E with ff , enum then with by ( N => E ) ;",
            "solve E minimize E , maximize E ;",
        ], depth);
    }

    fn block(&mut self, depth: u32) {
        self.words.push("{");
        for _ in 0..self.rng.u32(..=depth) {
            self.statement(depth - 1);
        }
        self.words.push("}");
    }

    #[rustfmt::skip]
    fn expression(&mut self, depth: u32) {
        self.one_of(&[
            "P", "P", "P", "P + P * P - - P", "P ^ - P // P", "P < P <= P", "P != P or not P and P", "P <==> P ==> P",
            "P not in P .. P + P | P", "- P .. - P", "P ++ P", "P in { P , P }", "P <== P mod P",
            "if P then P else if P then P else P",
        ], depth);
    }

    #[rustfmt::skip]
    fn operand(&mut self, depth: u32) {
        if depth == 0 || self.rng.u32(..5) < 3 {
            let atoms = ["N", "N", "N", "1", "1_000", "true", "sup", "_", "'%{'", "\"a{x+f(\"/*\")}\\n\""];
            return self.one_of(&atoms, 0);
        }
        self.one_of(&[
            "( E )", "[ ]", "[ E ]", "[ E , E , E , ]", "[ [ P , P ] , [ P , P ] ]", "( { E , E } )", "N [ E ]",
            "N [ .. , E ] [ E ]", "f ( )", "f ( E , < )", "f ( E , k : E , u : ( N , N ) => E )",
            "sum ( E for N in E , N in E if E )", "[ E for N in E ]",
        ], depth - 1);
    }
}
