//! Random global constraints, over any expressions.

use crate::definitions::{self, Pattern};
use crate::expressions::COMPARISONS;
use crate::generator::Generator;
use crate::term::{Int, List, Term, at, joined, literal, slot, truth};

/// No generated array is longer, so a repetition without a limit needs no more rounds.
const LONGEST: usize = 4;

fn text_of(values: &[Int]) -> String {
    format!("[{}]", joined(values, ", "))
}

fn rows_text(rows: &[Vec<Int>]) -> String {
    format!("[{}]", joined(rows.iter().map(|row| text_of(row)), ", "))
}

impl Generator {
    fn argument(&mut self, len: usize) -> List {
        let depth = u32::from(self.one_in(4));
        self.list(len, depth)
    }

    /// Durations, demands or sizes, which are often fixed.
    fn sizes(&mut self, len: usize) -> Term<Vec<Int>> {
        if self.one_in(3) {
            return self.argument(len).term;
        }
        Term::array((0..len).map(|_| literal(self.random.i64(0..=3))).collect())
    }

    fn numbers(&mut self, rows: usize, columns: usize) -> Vec<Vec<Int>> {
        (0..rows).map(|_| (0..columns).map(|_| self.number()).collect()).collect()
    }

    /// A constraint that is not fixed, even over empty arrays.
    pub(crate) fn global(&mut self) -> Term<bool> {
        // The arguments hold no further global, which keeps models small.
        self.mix.globals = false;
        let len = self.pick(&[0, 1, 2, 2, 3, 3, 3, 3, LONGEST]);
        let (xs, anchor) = (self.argument(len), self.condition(0));
        self.mix.globals = true;
        let global = self.global_over(xs);
        if len > 0 {
            return global;
        }
        truth(format!("({anchor} <==> {global})"), move |values| Some(anchor.holds(values) == global.holds(values)))
    }

    fn global_over(&mut self, list: List) -> Term<bool> {
        let List { term: xs, first, len } = list;
        match self.random.usize(..15) {
            0 | 1 => {
                let name = self.pick(&["all_different", "all_distinct"]);
                truth(format!("{name}({xs})"), move |v| Some(definitions::all_different(&xs.value(v)?)))
            }
            2 => {
                let (name, compare) = self.pick(&COMPARISONS[..5]);
                truth(format!("chain({xs}, {name})"), move |v| Some(xs.value(v)?.is_sorted_by(compare)))
            }
            3 => {
                let rows = Term::array(vec![xs, self.argument(len).term, self.argument(len).term]);
                truth(format!("lex_chain({rows})"), move |v| Some(rows.value(v)?.is_sorted()))
            }
            4 => {
                let (tuples, count) = (Term::array(vec![xs]), self.random.usize(..=5 * len));
                let rows = self.numbers(count, len);
                let text = format!("tuples_in({tuples}, {})", rows_text(&rows));
                truth(text, move |v| Some(tuples.value(v)?.iter().all(|tuple| rows.contains(tuple))))
            }
            5 => {
                let (index, value) = (self.int(0), self.maybe_fixed(0));
                let text = format!("element({index}, {xs}, {value})");
                truth(text, move |v| Some(at(&xs.value(v)?, first, &index.value(v)?)? == value.value(v)?))
            }
            6 => self.cardinality(xs, len),
            7 => match self.random.bool() {
                true => truth(format!("circuit({xs})"), move |v| Some(definitions::circuit(&xs.value(v)?, first))),
                false => {
                    truth(format!("subcircuit({xs})"), move |v| Some(definitions::subcircuit(&xs.value(v)?, first)))
                }
            },
            8 => {
                let List { term: ys, first: other, .. } = self.argument(len);
                let text = format!("inverse({xs}, {ys})");
                truth(text, move |v| Some(definitions::inverse((&xs.value(v)?, first), (&ys.value(v)?, other))))
            }
            9 | 10 => self.scheduling(xs, len),
            11 => self.automaton(xs),
            12 | 13 => {
                let (pattern, text) = self.pattern(3);
                truth(format!("regular({xs}, '{text}')"), move |v| Some(pattern.matches(&xs.value(v)?)))
            }
            _ => self.connected(),
        }
    }

    fn cardinality(&mut self, xs: Term<Vec<Int>>, len: usize) -> Term<bool> {
        let (mut keys, _) = self.set(3);
        self.random.shuffle(&mut keys);
        let (counts, matrix, cost) = (self.argument(keys.len()).term, self.numbers(len, keys.len()), self.int(1));
        let (has_cost, consistency) = (self.one_in(3), self.pick(&["", ", consistency: \"value\""]));
        let extra = if has_cost { format!(", cost: {cost}, matrix: {}", rows_text(&matrix)) } else { String::new() };
        truth(format!("global_cardinality({xs}, {}, {counts}{consistency}{extra})", text_of(&keys)), move |v| {
            let xs = xs.value(v)?;
            let prices = xs.iter().zip(&matrix).map(|(x, row)| Some(&row[keys.iter().position(|key| key == x)?]));
            let total = prices.sum::<Option<Int>>()?;
            Some(definitions::cardinality(&xs, &keys, &counts.value(v)?) && (!has_cost || cost.value(v)? == total))
        })
    }

    fn scheduling(&mut self, starts: Term<Vec<Int>>, len: usize) -> Term<bool> {
        let (sizes, others, ys, limit) =
            (self.sizes(len), self.sizes(len), self.argument(len).term, self.maybe_fixed(0));
        match self.random.usize(..5) {
            0 | 1 => truth(format!("serialized({starts}, {sizes})"), move |v| {
                Some(definitions::serialized(&starts.value(v)?, &sizes.value(v)?))
            }),
            2 => truth(format!("disjoint2({starts}, {sizes}, {ys}, {others})"), move |v| {
                Some(definitions::disjoint2(&starts.value(v)?, &sizes.value(v)?, &ys.value(v)?, &others.value(v)?))
            }),
            _ => {
                let ends = self.one_in(5).then_some(ys);
                let extra = ends.as_ref().map_or(String::new(), |ends| format!(", ends: {ends}"));
                truth(format!("cumulative({starts}, {sizes}, {others}, limit: {limit}{extra})"), move |v| {
                    let (starts, durations) = (starts.value(v)?, sizes.value(v)?);
                    let sums: Vec<Int> =
                        starts.iter().zip(&durations).map(|(start, duration)| start + duration).collect();
                    let fits = definitions::cumulative(&starts, &durations, &others.value(v)?, &limit.value(v)?);
                    Some(fits && ends.as_ref().is_none_or(|ends| ends.value(v) == Some(sums)))
                })
            }
        }
    }

    fn automaton(&mut self, xs: Term<Vec<Int>>) -> Term<bool> {
        let state = |this: &mut Self| Int::from(this.random.u8(..3));
        let arcs: Vec<_> =
            (0..self.random.usize(..14)).map(|_| vec![state(self), self.number(), state(self)]).collect();
        let [start, accept] = [(); 2].map(|()| vec![state(self), state(self)]);
        let text = format!(
            "automaton({xs}, start: {}, accept: {}, arcs: {}",
            text_of(&start),
            text_of(&accept),
            rows_text(&arcs)
        );
        if self.random.bool() {
            return truth(text + ")", move |v| {
                Some(!definitions::paths(&xs.value(v)?, &start, &accept, &arcs).is_empty())
            });
        }
        let (initial, last) = (self.maybe_fixed(0), self.int(0));
        let [(arc, arc_slot), (position, position_slot), (counters, counter_slot)] =
            ["arc", "at", "cs"].map(|name| self.name(name));
        let outer = self.scope.clone();
        self.scope.loop_variables.extend([slot(&arc, arc_slot), slot(&position, position_slot)]);
        self.scope.ints.truncate(1);
        self.scope.ints.extend([(); 3].map(|()| slot(format!("{counters}[1]"), counter_slot)));
        let update = self.int(1);
        self.scope = outer;
        let text = format!(
            "{text}, initial: [{initial}], final: [{last}], update: ({arc}, {position}, {counters}) => [{update}])"
        );
        truth(text, move |v| {
            let (paths, initial, last) =
                (definitions::paths(&xs.value(v)?, &start, &accept, &arcs), initial.value(v)?, last.value(v)?);
            Some(paths.iter().any(|rows| {
                let end = rows.iter().zip(1usize..).try_fold(initial.clone(), |counter, (&row, position)| {
                    (v[arc_slot], v[position_slot], v[counter_slot]) = (row.into(), position.into(), counter);
                    update.value(v)
                });
                end.as_ref() == Some(&last)
            }))
        })
    }

    fn pattern(&mut self, depth: u32) -> (Pattern, String) {
        let (low, least) = (self.random.i64(-1..=3), self.random.usize(..3));
        let choice = self.random.usize(..if depth == 0 { 4 } else { 14 });
        match choice {
            0 => return (Pattern::Any, ".".to_owned()),
            1 => return (Pattern::Between(low, low + 1), format!("[{}-{}]", literal(low), low + 1)),
            2 | 3 => return (Pattern::Between(low, low), literal(low).text),
            _ => {}
        }
        let ((a, left), (b, right)) = (self.pattern(depth - 1), self.pattern(depth - 1));
        let (repeat, least, most) = match choice {
            4..=6 => return (Pattern::Sequence(a.into(), b.into()), format!("({left} {right})")),
            7 | 8 => return (Pattern::Either(a.into(), b.into()), format!("({left} | {right})")),
            9 => ("*".to_owned(), 0, LONGEST),
            10 => ("+".to_owned(), 1, LONGEST),
            11 => ("?".to_owned(), 0, 1),
            12 => (format!("{{{}}}", least + 1), least + 1, least + 1),
            _ => (format!("{{{least},{}}}", least + 2), least, least + 2),
        };
        (Pattern::Repeat(a.into(), least, most), format!("({left}{repeat})"))
    }

    fn connected(&mut self) -> Term<bool> {
        let nodes: Vec<_> = (0..6).map(|_| self.condition(0)).collect();
        let (edges, text): (Vec<_>, _) = if self.random.bool() {
            let rows = joined(nodes.chunks(3).map(|row| Term::array(row.to_vec())), ", ");
            (vec![(0, 1), (1, 2), (3, 4), (4, 5), (0, 3), (1, 4), (2, 5)], format!("connected([{rows}])"))
        } else {
            let edges: Vec<_> = (0..7).map(|_| (self.random.usize(..6), self.random.usize(..6))).collect();
            let rows = joined(edges.iter().map(|(a, b)| format!("[{}, {}]", a + 1, b + 1)), ", ");
            (edges, format!("connected([{}], edges: [{rows}])", joined(&nodes, ", ")))
        };
        let nodes = Term::array(nodes);
        truth(text, move |values| Some(definitions::connected(&nodes.value(values)?, &edges)))
    }
}
