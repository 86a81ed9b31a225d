% examples/send_more.fdm in MiniZinc.
include "all_different.mzn";
var 1..9: s; var 0..9: e; var 0..9: n; var 0..9: d;
var 1..9: m; var 0..9: o; var 0..9: r; var 0..9: y;

constraint all_different([s, e, n, d, m, o, r, y]);
constraint 1000 * (s + m) + 100 * (e + o) + 10 * (n + r) + d + e = 10000 * m + 1000 * o + 100 * n + 10 * e + y;

solve satisfy;
output ["\(s)\(e)\(n)\(d)\(m)\(o)\(r)\(y)\n"];
