"""The free-search models for OR-Tools CP-SAT. Usage: cpsat.py MODEL DATA_JSON WORKERS SECONDS.

Prints a JSON object: whether the answer is proved, the best objective and a bound on it (null for a puzzle),
and the solver's own seconds, which leave out Python's start and the model's construction.
"""
import json
import sys

from ortools.sat.python import cp_model

m = cp_model.CpModel()


def jobshop(machine, duration):
    horizon = sum(map(sum, duration))
    makespan, tasks = m.new_int_var(0, horizon, ''), {}
    for machines, durations in zip(machine, duration):
        end = 0
        for on, d in zip(machines, durations):
            start = m.new_int_var(0, horizon, '')
            m.add(start >= end)
            tasks.setdefault(on, []).append(m.new_fixed_size_interval_var(start, d, ''))
            end = start + d
        m.add(end <= makespan)
    for intervals in tasks.values():
        m.add_no_overlap(intervals)
    m.minimize(makespan)


def project(capacity, duration, demand, successors):
    makespan, *start = (m.new_int_var(0, sum(duration), '') for _ in range(len(duration) + 1))
    for s, d, later in zip(start, duration, successors):
        for other in [makespan] + [start[t - 1] for t in later]:
            m.add(s + d <= other)
    intervals = [m.new_fixed_size_interval_var(s, d, '') for s, d in zip(start, duration)]
    for needs, limit in zip(demand, capacity):
        m.add_cumulative(intervals, needs, limit)
    m.minimize(makespan)


def nonogram(rows, columns):
    grid = [[m.new_bool_var('') for _ in columns] for _ in rows]
    for cells, clue in zip(grid + list(zip(*grid)), rows + columns):
        shape = [0] + [v for run in clue for v in [1] * run + [0]]
        last = len(shape) - 1
        arcs = [(k, shape[k + 1], k + 1) for k in range(last)] + [(k, 0, k) for k, v in enumerate(shape) if not v]
        m.add_automaton(cells, 0, [max(0, last - 1), last], arcs)


def latin(given):
    grid = [[m.new_int_var(v or 1, v or len(given), '') for v in row] for row in given]
    for cells in grid + list(zip(*grid)):
        m.add_all_different(cells)


def squares(n):
    sides = range(n, 0, -1)
    side, axes = m.new_int_var(0, sum(sides), ''), []
    for _ in 'xy':
        starts = [m.new_int_var(0, sum(sides), '') for _ in sides]
        for start, s in zip(starts, sides):
            m.add(start + s <= side)
        axes.append([m.new_fixed_size_interval_var(start, s, '') for start, s in zip(starts, sides)])
        m.add_cumulative(axes[-1], list(sides), side)
    m.add_no_overlap_2d(*axes)
    m.minimize(side)


def tour(distance):
    cities = range(len(distance))
    arcs = [(a, b, m.new_bool_var('')) for a in cities for b in cities if a != b]
    m.add_circuit(arcs)
    m.minimize(sum(distance[a][b] * used for a, b, used in arcs))


def cover(cost, within_reach):
    is_open = [m.new_bool_var('') for _ in cost]
    for sites in within_reach:
        m.add_bool_or(is_open[site - 1] for site in sites)
    m.minimize(sum(price * site for price, site in zip(cost, is_open)))


model, data, workers, seconds = sys.argv[1:]
with open(data) as file:
    globals()[model](**json.load(file))
solver = cp_model.CpSolver()
solver.parameters.num_workers, solver.parameters.max_time_in_seconds = int(workers), float(seconds)
status = solver.solve(m)
if status in (cp_model.INFEASIBLE, cp_model.MODEL_INVALID):
    sys.exit(f'{data}: {solver.status_name(status)}')
has_best = m.has_objective() and status != cp_model.UNKNOWN
print(json.dumps({
    'proved': status == cp_model.OPTIMAL,
    'best': round(solver.objective_value) if has_best else None,
    'bound': round(solver.best_objective_bound) if has_best else None,
    'seconds': solver.wall_time,
}))
