"""A machine that rounds at random on another's grids."""

from dataclasses import replace
from functools import partial
from typing import Any

from ...machines import Machine, Number
from ..study_machine import StudyMachine
from . import pair_functions
from .grids import grid_of
from .lanes import Lanes
from .paths import SharedPath

# A function's value is not exact. A throw this much smaller cannot move it off a grid point.
LIBRARY_THROW = 1 - 2.0**-10
_MOST_KNOWN = 1_000
SURE_INTEGERS = 2**15  # every machine makes these of a real in the same way


class Stochastic(StudyMachine):
    """For one run along one path."""

    many_valued = True

    def __init__(self, model: Machine, path: SharedPath) -> None:
        def lanes(kind: type[Number]) -> type[Lanes]:
            format, count = kind.format, len(path.group.samples)
            grid = stored_grid = grid_of(format, count)
            if format.register_bits:
                grid = grid_of(replace(format, bits=format.register_bits), count)
            own = {"format": format, "grid": grid, "stored_grid": stored_grid, "real": kind}
            return type("Lanes", (Lanes,), {"__slots__": (), "path": path, **own})

        single = lanes(model.Single)
        double = single if model.Double is model.Single else lanes(model.Double)
        super().__init__(f"{model.name}, sampled", single, double)
        self.model = model
        self.style, self.complex_formulas = model.style, model.complex_formulas

    def evaluate(self, name: str, *arguments: Any) -> Number:
        first: Lanes = arguments[0]
        result, due = first.next()
        if not due:
            result.path.repeat_flags(result.step)
            return result
        known, key = result.path.known, (name, *[each.step for each in arguments])
        if key in known:  # old programs take the same logarithm again and again
            result.store(first.stored_grid, lambda: known[key], scale=LIBRARY_THROW)
            return result
        outside = pair_functions.outside_domain(name, *(each.pair for each in arguments))
        if way := result.path.agree(outside, branch=False):
            on_the_model = partial(self.model.evaluate, name)
            result.go_on(pair_functions.domain_error(name, way), on_the_model, *arguments)
        else:
            function = pair_functions.function(name, first.format.bits)
            exact = result.store(first.stored_grid, function, *arguments, scale=LIBRARY_THROW)
            if len(known) >= _MOST_KNOWN:
                known.clear()
            known[key] = exact
        return result

    def fix(self, x: Number) -> int:
        whole = int(x)
        return whole if abs(whole) < SURE_INTEGERS else self.model.fix(self.model.double(whole))

    def divide_integer_by_zero(self, dividend: int) -> int:
        return self.model.divide_integer_by_zero(dividend)
