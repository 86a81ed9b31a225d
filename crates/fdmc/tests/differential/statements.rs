//! Random statements.

use crate::expressions::remainder;
use crate::generator::Generator;
use crate::term::{Int, Term, joined, slot, truth};

impl Generator {
    pub(crate) fn statement(&mut self, depth: u32) -> Term<bool> {
        if !self.mix.blocks || depth == 0 {
            return self.constraint();
        }
        let depth = depth - 1;
        match self.random.usize(..9) {
            0 | 1 => {
                let (first, second) = (self.condition(1), self.condition(0));
                let [a, b, c] = [(); 3].map(|()| self.block(depth));
                truth(format!("if {first} {a} else if {second} {b} else {c}"), move |v| {
                    (if first.holds(v) {
                        &a
                    } else if second.holds(v) {
                        &b
                    } else {
                        &c
                    })
                    .value(v)
                })
            }
            2 => {
                let (condition, block) = (self.condition(1), self.block(depth));
                truth(format!("if {condition} {block}"), move |v| Some(!condition.holds(v) || block.holds(v)))
            }
            3 => self.repeat(depth),
            4 => {
                let block = self.block(depth);
                block.clone().spelled(format!("rule \"r\" {block}"))
            }
            5 => self.call(depth),
            6 => self.recursion(),
            _ => self.constraint(),
        }
    }

    fn constraint(&mut self) -> Term<bool> {
        let depth = self.random.u32(1..=if self.mix.blocks || self.mix.globals { 2 } else { 3 });
        let condition = if self.mix.globals && self.one_in(2) { self.global() } else { self.condition(depth) };
        condition.clone().spelled(format!("{condition};"))
    }

    /// A block, which may begin with a local.
    fn block(&mut self, depth: u32) -> Term<bool> {
        if self.one_in(2) {
            let statement = self.statement(depth);
            return statement.clone().spelled(format!("{{ {statement} }}"));
        }
        let (name, number) = self.name("local");
        let (members, set) = if self.one_in(12) { (Vec::new(), "1..0".to_owned()) } else { self.set(3) };
        let outer = self.scope.clone();
        self.scope.ints.extend([(); 2].map(|()| slot(&name, number)));
        let statements = [self.statement(depth), self.constraint()];
        self.scope = outer;
        truth(format!("{{ var {name} in {set}; {} }}", joined(&statements, " ")), move |values| {
            Some(members.iter().any(|member| {
                values[number] = member.clone();
                statements.iter().all(|statement| statement.holds(values))
            }))
        })
    }

    fn repeat(&mut self, depth: u32) -> Term<bool> {
        let ((name, number), (members, set)) = (self.name("i"), self.set(3));
        self.scope.loop_variables.push(slot(&name, number));
        let (filter, body) = (self.condition(0), self.block(depth));
        self.scope.loop_variables.pop();
        truth(format!("for {name} in {set} if {filter} {body}"), move |values| {
            Some(members.iter().all(|member| {
                values[number] = member.clone();
                !filter.holds(values) || body.holds(values)
            }))
        })
    }

    /// A call of a new relation or function, which is false if its argument is undefined, used or not.
    fn call(&mut self, depth: u32) -> Term<bool> {
        let (argument, (param, number), is_relation) = (self.int(2), self.name("p"), self.random.bool());
        let outer = std::mem::take(&mut self.scope);
        self.scope.ints = vec![slot(&param, number), self.unknowns[0].clone()];
        let body = if is_relation { self.block(depth) } else { self.condition(1) };
        self.scope = outer;
        self.declarations.push(match is_relation {
            true => format!("rel f{number}({param}: int) {body}"),
            false => format!("fn f{number}({param}: int) -> bool = {body};"),
        });
        let is_negated = !is_relation && self.random.bool();
        truth(format!("{}f{number}({argument});", if is_negated { "not " } else { "" }), move |values| {
            let holds = argument.value(values).is_some_and(|argument| {
                values[number] = argument;
                body.holds(values)
            });
            Some(holds != is_negated)
        })
    }

    /// A recursive relation that says `total == 1 + 2 + ... + n`.
    fn recursion(&mut self) -> Term<bool> {
        let (name, _) = self.name("triangle");
        let (base, step) = ("{ total == 0; }", format!("{{ var rest; total == rest + n; {name}(n - 1, rest); }}"));
        let body = if self.random.bool() {
            format!("if n <= 0 {base} else {step}")
        } else {
            format!("if n > 0 {step} else {base}")
        };
        self.declarations.push(format!("rel {name}(n: int, total: int) {{ {body} }}"));
        let (n, total) = (remainder(self.int(1), 4), self.maybe_fixed(1));
        truth(format!("{name}({n}, {total});"), move |values| {
            let n = n.value(values)?.max(Int::ZERO);
            Some(&n * (&n + 1) / 2 == total.value(values)?)
        })
    }
}
