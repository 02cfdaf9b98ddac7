"""The process that calls the solver."""

import faulthandler
import random
import signal
import sys
import threading
import traceback
from functools import partial

import numpy.random

from mmbp.engine.context import Context, Event, LicenceLimitError, Solver
from mmbp.engine.proof.context import ProofContext
from mmbp.problem.instance import Instance
from mmbp.problem.partition import pack, unpack
from mmbp.runner.isolation.messages import Built, Ended, Progress, describe, one_line, send
from mmbp.runner.run import Run


def call_solver(solver: Solver, run: Run, instance: Instance, events: int) -> None:
    """Do the run, and write what happens to the descriptor `events`."""
    _reset_inherited_state(run.seed)
    listener = partial(_forward, events, instance.problem.parts)
    make_context = partial(ProofContext, task=run.proof, on_update=partial(send, events)) if run.proof else Context
    context = make_context(
        instance,
        time_limit=run.time_limit,
        seed=run.seed,
        threads=run.threads,
        memory_limit=run.memory_limit,
        listener=listener,
    )
    try:
        if run.start:
            context.offer(unpack(run.start, instance.n, instance.problem.parts))
        solver(instance, context)
        ended = Ended(context.elapsed())
    except LicenceLimitError as error:
        ended = Ended(context.elapsed(), "licence_limit", one_line(str(error)))
    except BaseException as error:
        status = "memory_limit" if isinstance(error, MemoryError) else "error"
        ended = Ended(context.elapsed(), status, describe(error, run.spec.path))
        traceback.print_exc()
    send(events, ended)


def _reset_inherited_state(seed: int) -> None:
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_DFL)
    faulthandler.enable()
    random.seed(seed)
    numpy.random.seed(seed)
    # All forks would share Pyomo's lock, and one that was killed while holding it would block the rest.
    if pyomo := sys.modules.get("pyomo.common.dependencies"):
        vars(pyomo)["capture_output_lock"] = threading.Lock()


def _forward(events: int, parts: int, event: Event) -> None:
    if event.kind == "built":
        send(events, Built(event.t))
    else:
        side = pack(event.best.part_of, parts) if event.best and event.kind == "answer" else None
        send(events, Progress(event.t, event.best.value if event.best else None, event.bound, side))
