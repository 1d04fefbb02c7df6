"""Do the tests bite? Makes a seeded sample of small faults, one at a time in a copy, and prints those that pass.

Only the tests nearest to a fault are run, so the share caught is a lower bound. It takes about 20 s a fault.
With --text the faults are in the wording and rounding of results: a word, a truth value or a rounding is reversed.
"""

import argparse
import ast
import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
from copy import deepcopy
from pathlib import Path

ROOT = Path(__file__).parents[1]
TESTS = {  # for each folder of source, the most relevant first
    "common/numerics": "common/numerics reliability physics gonogo/test_estimates.py gonogo/test_limits.py",
    "physics": "physics reliability measurement symbolic cases/test_assess.py",
    "reliability": "reliability cases/test_assess.py",
    "gonogo/fitting": "gonogo cases/test_assess.py",
    "gonogo/designs": "gonogo/designs validation",
    "gonogo/simulation": "gonogo",
    "gonogo/inference": "gonogo report",
    **{f"gonogo/{job}": "gonogo report" for job in ("compare", "fit", "measured", "plan", "qualify", "study", "trend")},
    "measurement": "measurement report",
    "cases": "cases report",
}
TEXT = ["report/numbers.py", "gonogo/inference/wording.py", "gonogo/inference/sections.py", "**/text.py"]
TEXT_TESTS = "test_printed_answers.py test_manual_answers.py"
PAIRS = [(ast.Add, ast.Sub), (ast.Mult, ast.Div), (ast.Lt, ast.Gt), (ast.LtE, ast.GtE), (ast.Eq, ast.NotEq)]
NAMES = [("min", "max"), ("minimum", "maximum"), ("argmin", "argmax")]
SWAPS = {one: other for pair in PAIRS + NAMES for one, other in (pair, pair[::-1])}
WORDS = [("above", "below"), ("least", "most"), ("Fewer", "More"), ("lower", "upper"), ("Lower", "Upper")]
ROUNDINGS = [("floor", "ceil"), ("ROUND_FLOOR", "ROUND_CEILING")]
OPPOSITES = {one: other for pair in WORDS + ROUNDINGS for one, other in (pair, pair[::-1])}
WORD = re.compile(rf"\b({'|'.join(word for pair in WORDS for word in pair)})\b")


def change(node):
    """The field of this node to change and its new value, or None."""
    match node:
        case ast.BinOp(op=op) | ast.AugAssign(op=op) if type(op) in SWAPS:
            return "op", SWAPS[type(op)]()
        case ast.Compare(ops=[op, *rest]) if type(op) in SWAPS:
            return "ops", [SWAPS[type(op)](), *rest]
        case ast.Name(id=name) | ast.Attribute(attr=name) if name in SWAPS:
            return "id" if isinstance(node, ast.Name) else "attr", SWAPS[name]
        case ast.Constant(value=value) if type(value) in (int, float):
            return "value", value * 1.5 if value and isinstance(value, float) else value + 1
        case ast.If(test=test) | ast.IfExp(test=test):
            return "test", ast.UnaryOp(ast.Not(), test)
    return None


def change_text(node):
    """The same, for a fault in what the reader sees."""
    match node:
        case ast.Constant(value=bool(value)):
            return "value", not value
        case ast.Constant(value=str(value)) if WORD.search(value):
            return "value", WORD.sub(lambda word: OPPOSITES[word[0]], value, count=1)
        case ast.Name(id=name) | ast.Attribute(attr=name) if any(name in pair for pair in ROUNDINGS):
            return "id" if isinstance(node, ast.Name) else "attr", OPPOSITES[name]
    return None


def unseen(tree):
    """The nodes whose change no reader could see: docstrings, and the `strict` of a zip."""
    nodes = list(ast.walk(tree))
    docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
    return docstrings | {node.value for node in nodes if isinstance(node, ast.keyword) and node.arg == "strict"}


def sites(patterns, change):
    """Each place for a fault: its tests, file and tree, and the node's number in the tree."""
    for pattern, tests in patterns.items():
        if not (paths := sorted((ROOT / "ignition").glob(pattern))):
            sys.exit(f"No file matches {pattern}.")
        for path in paths:
            is_telling = change is not change_text and path.name in ("text.py", "figure.py")
            if path.name != "workers.py" and not is_telling:  # a fault in workers could start any number of processes
                tree = ast.parse(path.read_bytes())
                skipped = unseen(tree)
                nodes = enumerate(ast.walk(tree))
                yield from ((tests, path, tree, at) for at, node in nodes if change(node) and node not in skipped)


def mutate(tree, at, change):
    """The faulty source, and the fault in words."""
    tree = deepcopy(tree)
    node = list(ast.walk(tree))[at]
    before = ast.unparse(node).splitlines()[0]
    setattr(node, *change(node))
    return ast.unparse(tree), f"{node.lineno}:{node.col_offset + 1}  {before}  ->  {ast.unparse(node).splitlines()[0]}"


def passes(project, tests, timeout):
    """Running out of time counts as failing."""
    command = [sys.executable, "-m", "pytest", "-xq", "--tb=no", "-k", "not notebook and not demo"]
    command += [f"tests/{one}" for one in tests.split()]
    environment = os.environ | {"PYTHONPATH": str(project), "OPENBLAS_NUM_THREADS": "1"}
    try:
        run = subprocess.run(command, cwd=project, env=environment, timeout=timeout, stdout=subprocess.DEVNULL)
    except subprocess.TimeoutExpired:
        print(f"timed out after {timeout:g} s", flush=True)
        return False
    if run.returncode in (3, 5) or not all((project / "tests" / one).exists() for one in tests.split()):
        sys.exit(f"pytest could not run the tests in {tests}.")
    return run.returncode == 0


def main():
    parser = argparse.ArgumentParser(description=__doc__, epilog="The tests must pass before it is run.")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--size", type=int, default=70)
    parser.add_argument("--timeout", type=float, default=90, help="seconds for each fault")
    parser.add_argument("--only", type=int, nargs="+", help="the numbers of the faults to run again")
    parser.add_argument("--text", action="store_true", help="make the faults in the wording and rounding of results")
    options = parser.parse_args()
    patterns = {f"{folder}/**/*.py": tests for folder, tests in TESTS.items()}
    patterns, fault = (dict.fromkeys(TEXT, TEXT_TESTS), change_text) if options.text else (patterns, change)
    sample = random.Random(options.seed).sample(list(sites(patterns, fault)), options.size)
    numbers = options.only or range(options.size)
    caught = 0
    with tempfile.TemporaryDirectory() as scratch:
        project = shutil.copytree(ROOT, Path(scratch) / "project", ignore=shutil.ignore_patterns(".*"))
        for number in numbers:
            tests, path, tree, at = sample[number]
            source, words = mutate(tree, at, fault)
            name = path.relative_to(ROOT)
            (project / name).write_text(source, encoding="utf-8")
            if passes(project, tests, options.timeout):
                print(f"{number:3} survived  {name}:{words}", flush=True)
            else:
                caught += 1
            shutil.copy(path, project / name)
    print(f"Caught {caught} of {len(numbers)} ({caught / len(numbers):.0%}), with seed {options.seed}.")


if __name__ == "__main__":
    main()
