"""The studies' machines on the native engine. Each is held to its Python by the tests.

engine_choice      which engine does a study's run
native_reference   the wide runs, which log their decisions
native_tape        `blame`'s run, from `tape_kernels`
native_shares      the backward reading of its tape
native_rerun       its runs with some statements at high precision
native_lanes       `sample`'s runs
"""
