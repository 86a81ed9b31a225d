"""Runs the solving tests of MiniZinc's own suite on `fdmc`, and prints each failure.

Usage: minizinc_spec.py CLONE

CLONE is GitHub's MiniZinc/libminizinc, at the version of the `minizinc` on the path. `fdmc` must be registered, and
the Python packages `minizinc`, `PyYAML` and `jsonschema` installed.
"""

import os
import re
import sys
import warnings
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from datetime import timedelta
from pathlib import Path

TESTS = Path(sys.argv[1]).resolve() / "tests"
sys.path.insert(0, str(TESTS))
warnings.simplefilter("ignore")

import minizinc
from minizinc_testing import spec, yaml

LIMIT = {"timeout": timedelta(seconds=20)}


def gecode_accepts(checked: spec.CachedResult) -> bool:
    try:
        return bool(checked.test("gecode"))
    except minizinc.MiniZincError:
        return False


def has_same_solutions(expected: object, obtained: spec.Result) -> bool:
    wanted = getattr(expected, "solution", None)
    if not isinstance(wanted, list) or len(wanted) != len(obtained.solution):
        return False
    return all(any(one.is_satisfied(found) for found in obtained.solution) for one in wanted)


def verdict(test: spec.Test, path: Path) -> str:
    checked = spec.CachedResult()
    checked.model, checked.result, _, checked.obtained = test.run(path, "fdmc", LIMIT)
    if test.passed(checked.result):
        return "passes"
    if isinstance(checked.result, minizinc.MiniZincError):
        return "needs floats" if "float" in str(checked.result).lower() else f"fails: {str(checked.result)[:200]}"
    expected = test.expected if isinstance(test.expected, list) else [test.expected]
    if isinstance(checked.result.solution, list) and any(has_same_solutions(one, checked.obtained) for one in expected):
        return "passes in another order"
    # A model may have solutions that the test does not list.
    if checked.result.status.has_solution() and gecode_accepts(checked):
        statuses = [getattr(one, "status", None) for one in expected]
        must_prove = checked.result.objective is not None or "all_solutions" in test.options
        if not must_prove and minizinc.Status.UNSATISFIABLE not in statuses:
            return "has another solution, which Gecode accepts"
    return f"fails: {checked.result.status} {yaml.dump(checked.obtained)[:300]}"


def verdicts(path: Path) -> list[str]:
    header = re.match(r"/\*\*\*\n(.*?)\n\*\*\*/", path.read_text(encoding="utf-8"), re.DOTALL)
    tests = [test for test in yaml.load_all(header[1]) if isinstance(test, spec.Test)] if header else []
    # A test with a solver configuration of its own is about that configuration.
    own = [test for test in tests if test.type == "solve" and not all(name.endswith(".msc") for name in test.solvers)]
    return [verdict(test, path) for test in own]


def main() -> None:
    os.chdir(TESTS)
    paths = sorted((TESTS / "spec").rglob("*.mzn"))
    counts: Counter[str] = Counter()
    with ProcessPoolExecutor() as pool:
        for path, results in zip(paths, pool.map(verdicts, paths)):
            for result in results:
                counts[result.split(":")[0]] += 1
                if result.startswith("fails"):
                    print(path.relative_to(TESTS), result, flush=True)
    print(dict(counts))
    sys.exit(1 if counts["fails"] else 0)


if __name__ == "__main__":
    main()
