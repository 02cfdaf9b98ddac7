"""Carry on with the open leaves of an earlier run: all of them, or a share for a few seconds.

The plans for sparse graphs are imported when they are needed, since a dense tree should not wait for their libraries.
"""

import math
from typing import Any

from mmbp.engine.scoreboard import Scoreboard
from mmbp.engine.tree.dense import HANDOVER, dense_tree
from mmbp.engine.tree.queue import Tree
from mmbp.solvers import policy
from mmbp.solvers.plans.searching import Search

_SEARCH_SHARE = 0.06  # of a share's seconds, as in a run whose search seems done
_WIDE_TREES = ("core", "whole")


def resume(board: Scoreboard, handover: int | None = None) -> None:
    assert board.proof
    task, search = board.proof.task, Search(board)
    assert task.tree
    if task.role == "share":
        tree = _saved_tree(board, search, task.tree, handover)
        # Each leaf that is left open must be restored by the next run, and depth first leaves the fewest.
        tree.depth_first = task.tree == "dense" or policy.wide_tree_has_hope(search.gap(), board.time_left())
        search.run(seconds=_SEARCH_SHARE * task.seconds)
        tree.run(task.seconds)
    elif task.tree in ("dense", *_WIDE_TREES):
        search.take_turns_with(_saved_tree(board, search, task.tree, handover), math.inf)
    else:
        from mmbp.solvers.plans.by_structure import resume_narrow

        resume_narrow(board, search, task.tree)


def _saved_tree(board: Scoreboard, search: Search, kind: str, handover: int | None) -> Tree[Any]:
    if kind == "dense":
        return dense_tree(search.statistics, board, handover or HANDOVER)
    from mmbp.solvers.plans.narrow import saved_narrow_tree
    from mmbp.solvers.plans.wide import saved_wide_tree

    return (saved_wide_tree if kind in _WIDE_TREES else saved_narrow_tree)(board, search, kind)
