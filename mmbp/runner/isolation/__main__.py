"""The host: it loads one solver, then forks a keeper for each run that the runner sends."""

import atexit
import gc
import os
import pickle
import signal
import socket
import sys
from functools import partial

from mmbp.engine.context import Solver
from mmbp.problem.errors import InputError
from mmbp.runner.isolation.keeper import fork, keep
from mmbp.runner.isolation.lifetime import die_with_writer
from mmbp.runner.isolation.messages import Compiling, Loaded, describe, send
from mmbp.runner.loadout import Loadout
from mmbp.solvers import own, registry


def main(runner: socket.socket, lifeline: int) -> None:
    die_with_writer(lifeline)
    atexit.register(os._exit, 0)  # the last handler to run; it spares the runner a slow teardown
    # Batch systems signal every process of a job. The runner alone decides what that means.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    with runner.makefile("rb") as request:
        loadout: Loadout = pickle.load(request)
    spec = loadout.spec
    imported = set(sys.modules)
    try:
        solver = registry.load(
            spec, loadout.kits, lambda line: send(runner.fileno(), Compiling(line)), loadout.features
        )
        libraries = own.libraries(set(sys.modules) - imported) if registry.is_own(spec) else {}
    except InputError as error:
        send(runner.fileno(), Loaded(str(error)))
    except BaseException as error:
        send(runner.fileno(), Loaded(f"cannot load the solver {spec.name}: {describe(error, spec.path)}"))
    else:
        send(runner.fileno(), Loaded(None, libraries))
        _serve(runner, solver)


def _serve(runner: socket.socket, solver: Solver) -> None:
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # keepers leave no zombies
    gc.freeze()  # or a collection in a child would copy every page of the imported libraries

    def start(descriptors: list[int]) -> None:
        runner.close()
        keep(solver, *descriptors)

    while descriptors := socket.recv_fds(runner, 1, 3)[1]:
        fork(partial(start, descriptors))
        for descriptor in descriptors:
            os.close(descriptor)


if __name__ == "__main__":
    main(socket.socket(fileno=int(sys.argv[1])), int(sys.argv[2]))
