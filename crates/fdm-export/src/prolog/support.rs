//! The fixed parts of a program. A predicate is written only if the model needs it.

pub(super) const PREAMBLE: &str = "\
% `swipl FILE` prints the first solution, and `swipl FILE all` prints them all.
% `swipl -l FILE` loads the program, so that you can ask `solution(Values).`

:- encoding(utf8).
:- use_module(library(clpfd)).
:- set_prolog_flag(clpfd_goal_expansion, false).
:- initialization(main, main).
";

pub(super) const MAIN: &str = r#"main :-
    set_stream(user_output, encoding(utf8)),
    current_prolog_flag(argv, Arguments),
    ( memberchk(all, Arguments) -> Most = infinite ; Most = 1 ),
    aggregate_all(count, ( limit(Most, solution(Values)), print_solution(Values) ), Count),
    ( Count > 0 -> halt(0) ; writeln('No solution.'), halt(1) ).

print_solution(Values) :-
    forall(member(Name=Value, Values), format("~w = ~w~n", [Name, Value])),
    writeln('----------'),
    flush_output.
"#;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Support {
    IfThenElse,
    Minimum,
    Maximum,
    Truncated,
    Floored,
    Power,
    TupleIn,
    BestFirst,
    LabelBy,
    LabelRest,
    LabelFinite,
    Named,
}

impl Support {
    pub(super) fn text(self) -> &'static str {
        match self {
            Self::IfThenElse => IF_THEN_ELSE,
            Self::Minimum => MINIMUM,
            Self::Maximum => MAXIMUM,
            Self::Truncated => TRUNCATED,
            Self::Floored => FLOORED,
            Self::Power => POWER,
            Self::TupleIn => TUPLE_IN,
            Self::BestFirst => BEST_FIRST,
            Self::LabelBy => LABEL_BY,
            Self::LabelRest => LABEL_REST,
            Self::LabelFinite => LABEL_FINITE,
            Self::Named => NAMED,
        }
    }
}

const IF_THEN_ELSE: &str = "\
if_then_else(Condition, Then, Else, Value) :-
    Position #= 2 - Condition,
    element(Position, [Then, Else], Value).
";

const MINIMUM: &str = "\
minimum([X|Xs], Minimum) :- foldl(lesser, Xs, X, Minimum).

lesser(X, Y, Lesser) :- Lesser #= min(X, Y).
";

const MAXIMUM: &str = "\
maximum([X|Xs], Maximum) :- foldl(greater, Xs, X, Maximum).

greater(X, Y, Greater) :- Greater #= max(X, Y).
";

const TRUNCATED: &str = r"% X // Y and X rem Y. The library's own constraints for these lose solutions.
truncated(X, Y, Quotient, Remainder) :-
    when(ground(X-Y), ( Y =\= 0, Quotient is X // Y, Remainder is X rem Y )),
    abs(Quotient) #=< abs(X),
    abs(Remainder) #< abs(Y),
    Remainder*X #>= 0,
    X #= Quotient*Y + Remainder.
";

const FLOORED: &str = r"% X div Y and X mod Y. The library's own constraints for these lose solutions.
floored(X, Y, Quotient, Remainder) :-
    when(ground(X-Y), ( Y =\= 0, Quotient is X div Y, Remainder is X mod Y )),
    abs(Quotient) #=< abs(X),
    abs(Remainder) #< abs(Y),
    Remainder*Y #>= 0,
    X #= Quotient*Y + Remainder.
";

const POWER: &str = "\
% The library's own constraint is unreliable for an unknown exponent of a base below 2.
power(Base, Exponent, Power) :-
    when(ground(Base-Exponent), ( Exponent >= 0, Power is Base^Exponent )).
";

const TUPLE_IN: &str = "\
% The library's constraint alone can accept a tuple that becomes ground while it is being posted.
tuple_in(Tuple, Rows) :-
    tuples_in([Tuple], Rows),
    when(ground(Tuple), memberchk(Tuple, Rows)).
";

const BEST_FIRST: &str = "\
% The solutions of Search by rising Costs, which are compared from left to right.
best_first([], Search) :- call(Search).
best_first([Cost|Costs], Search) :-
    findall(Value, ( once(Search), Value is Cost ), [Found]),
    least(Cost, Search, Found, Least),
    (   Cost #= Least, best_first(Costs, Search)
    ;   Cost #> Least, best_first([Cost|Costs], Search)
    ).

least(Cost, Search, Found, Least) :-
    (   findall(Value, ( Cost #< Found, once(Search), Value is Cost ), [Better])
    ->  least(Cost, Search, Better, Least)
    ;   Least = Found
    ).
";

const LABEL_BY: &str = r"% Branches on the leftmost variable of the lowest rank. One without a rank comes last.
label_by(Rank, Branching, Order, Vars) :-
    include(can_be_labelled, Vars, Open),
    map_list_to_pairs(rank_or_last(Rank), Open, Ranked),
    (   keysort(Ranked, [_-Var|_])
    ->  branch(Branching, Order, Var),
        label_by(Rank, Branching, Order, Vars)
    ;   true
    ).

rank_or_last(Rank, Var, Key) :- ( call(Rank, Var, Key) -> true ; Key = last ).

branch(enum, Order, Var) :- labeling([Order, enum], [Var]).
branch(step, Order, Var) :-
    ( Order == up -> fd_inf(Var, Value) ; fd_sup(Var, Value) ),
    ( Var = Value ; Var #\= Value ).
branch(bisect, Order, Var) :-
    fd_inf(Var, Inf),
    fd_sup(Var, Sup),
    Mid is (Inf + Sup) div 2,
    ( Order == up -> ( Var #=< Mid ; Var #> Mid ) ; ( Var #> Mid ; Var #=< Mid ) ).
";

const LABEL_REST: &str = "\
% Gives each set of values for Listed once, with some values for Hidden.
label_rest(Listed, Hidden) :-
    append(Listed, Hidden, Vars),
    (   ground(Listed)
    ->  once(( label_finite([ff], Hidden), label(Hidden) ))
    ;   distinct(Listed, ( label_finite([], Vars), label(Vars) ))
    ).
";

const LABEL_FINITE: &str = r"% Labels the variables that have finite domains, or get them on the way.
label_finite(Options, Vars) :-
    include(can_be_labelled, Vars, Open),
    (   Open == []
    ->  true
    ;   labeling(Options, Open),
        label_finite(Options, Vars)
    ).

can_be_labelled(Var) :- var(Var), fd_size(Var, Size), integer(Size).
";

const NAMED: &str = "\
% Puts the word for each code in its place, in a value or in nested lists.
named(Words, Codes, Named) :-
    (   is_list(Codes)
    ->  maplist(named(Words), Codes, Named)
    ;   memberchk(Codes-Named, Words)
    ).
";
