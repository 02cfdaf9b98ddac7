"""Certificates made in this process, by any one method of the engine, and edited as an adversary would."""

import gzip
import json
import math
from contextlib import closing

from mmbp.checker.verdict import check
from mmbp.engine.bounds.cycles.linear import LinearBound
from mmbp.engine.elimination.order import find_order
from mmbp.engine.elimination.programmes import AllowedSizes, AnySizes
from mmbp.engine.elimination.root import Root
from mmbp.engine.elimination.shrunk import Shrunk, fringe_of
from mmbp.engine.elimination.sizes import lay_out_sizes
from mmbp.engine.parts.scoreboard import PartsBoard
from mmbp.engine.parts.semidefinite import SemidefiniteBound
from mmbp.engine.proof.context import ProofContext
from mmbp.engine.proof.updates import Grown, Task
from mmbp.engine.scoreboard import Scoreboard
from mmbp.engine.statistics import describe
from mmbp.engine.tree.dense import dense_tree
from mmbp.engine.tree.narrow import narrow_tree
from mmbp.engine.tree.wide import wide_tree
from mmbp.problem.partition import pack, unpack
from mmbp.runner.proof.ledger import Ledger
from mmbp.runner.run import Run
from mmbp.solvers.spec import Spec

TREES = ("dense", "whole", "core", "narrow", "priced", "sized")


def certify(solver, instance, file, *, nodes=math.inf, time_limit=60, threads=1):
    """Run a solver, from the file if there is one, until it has worked on so many nodes. Returns its claims."""
    with closing(Ledger(instance, instance.checksum, file)) as ledger:
        ledger.load()
        limits = {"time_limit": time_limit, "threads": threads, "seed": 1, "memory_limit": None}
        run = Run(checksum="", k=instance.dimension, spec=Spec("auto"), problem=instance.problem, **limits)
        run, grown = ledger.carrying_on(run, Task()), []

        def on_event(event):
            if event.kind == "answer":
                ledger.add_answer(event.best.value, pack(event.best.part_of, instance.problem.parts))

        def on_update(update):
            ledger.add(update)
            grown.extend([1] * isinstance(update, Grown))
            if len(grown) >= nodes:
                context.hand_over()

        context = ProofContext(instance, run.proof, on_update, listener=on_event, **limits)
        if run.start:
            context.offer(unpack(run.start, instance.n, instance.problem.parts))
        solver(instance, context)
        ledger.save(context.elapsed())
        assert ledger.bound <= instance.problem.sense * context.bound
        return context.best.value, instance.problem.sense * ledger.bound


def only(method, budget=100_000):
    """A solver that uses one method from a poor start. A small budget makes a deep tree."""

    def solve(instance, context):
        board = Scoreboard(instance, context)
        board.offer_plain_bound()
        if board.should_stop():
            return
        if method == "cycles":
            LinearBound(describe(board.form), board).improve(math.inf)
        else:
            _tree(method, board, budget).run(math.inf)

    return solve


def semidefinite_only(instance, context):
    """For more than two parts, from a poor start."""
    board = PartsBoard(instance, context)
    board.offer_plain_bound()
    if not board.should_stop():
        SemidefiniteBound(board, describe(board.form.in_two_parts())).improve(math.inf)


def _tree(method, board, budget):
    form, statistics, fringe = board.form, describe(board.form), fringe_of(board.form)
    if method == "dense":
        return dense_tree(statistics, board, budget)
    if method in ("whole", "core"):
        has_core = method == "core" and len(fringe.vertex) < form.n
        shrunk = Shrunk.of_any_sizes(form, statistics, fringe) if has_core else Shrunk.whole(form, statistics)
        root = Root(shrunk, board)
        if not board.proof.task.tree:
            root.improve(math.inf, triangles=True)
        return wide_tree(shrunk, board, root, budget)
    order = find_order(form.n, form.edges, widest=form.n, entries=10**7)
    shrunk = (Shrunk.with_priced_sizes if method == "priced" else Shrunk.of_any_sizes)(form, statistics, order)
    programmes = [
        AllowedSizes(shrunk, lay_out_sizes(form, shrunk.buckets), board)
        if method == "sized"
        else AnySizes(shrunk, board)
        for _ in range(board.threads)
    ]
    return narrow_tree(programmes, board, shrunk.first_mix, budget)


def verdict_on(instance, file):
    return check(file, instance.n, instance.edges, instance.weights, instance.decimals, instance.checksum)


def read_lines(file):
    return [json.loads(line) for line in gzip.decompress(file.read_bytes()).splitlines()]


def write_lines(file, lines, /, **header_fields):
    """With the header's count put right, and no value that could give it away, as a careful forger would."""
    head = {name: field for name, field in lines[0].items() if name != "value"}
    lines = [head | {"lines": len(lines) - 1} | header_fields, *lines[1:]]
    file.write_bytes(gzip.compress("".join(json.dumps(line) + "\n" for line in lines).encode(), 1))
    return file


def leaves_of(file):
    return [line for line in read_lines(file)[1:] if "path" in line]
