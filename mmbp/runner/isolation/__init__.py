"""The processes in which solvers run.

    runner ── host: one a loadout; imports and compiles its solver once, then forks for each run
                └─ keeper: watches the run's memory, and kills it when the runner hangs up or dies
                     └─ child: calls the solver, and streams what it finds straight to the runner

So a run costs two forks and no imports, and starts from the same state whatever ran before it.
"""
