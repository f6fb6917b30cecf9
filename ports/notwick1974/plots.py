"""Density curves, drawn with the programs' own arithmetic."""

from dataclasses import replace
from fractions import Fraction
from itertools import groupby

from fanfold import Machine, Plot, Series
from fanfold.inputs import shown

from . import mixture, pure
from .mixture_data import Mixture
from .pure_data import Liquid

_STEPS = 60
_AXES = "Temperature, °C", "Density, g/cm³"


def liquid_plot(m: Machine, liquid: Liquid) -> Plot:
    equations, points = pure.prepare(m, liquid), sorted(liquid.points)
    grid = temperatures(points[0].temp, points[-1].temp)
    curve = [pure.compare(m, equations, replace(points[0], temp=temp)) for temp in grid]
    series = [
        Series("measured", [p.temp for p in points], [p.rho for p in points], "points"),
        Series("Rackett", grid, [each.rhorak for each in curve]),
        Series("Riedel", grid, [each.rhorie for each in curve]),
    ]
    return Plot(titled("Saturated-liquid density", liquid.title), *_AXES, series)


def mixture_plot(m: Machine, system: Mixture) -> Plot:
    prepared, series = [mixture.prepare(m, each) for each in system.components], []
    for xm1, group in groupby(sorted(system.points), lambda point: point.xm1):
        name, points = f"w = {shown(xm1)}", list(group)
        grid = temperatures(points[0].temp, points[-1].temp)
        curve = [mixture.compare(m, prepared, replace(points[0], temp=temp)).roc for temp in grid]
        series += [
            Series(name, [p.temp for p in points], [p.rho for p in points], "points", group=name),
            Series(f"{name}, computed", grid, curve, group=name),
        ]
    return Plot(titled("Mixture density", system.title), *_AXES, series)


def titled(subject: str, title: str) -> str:
    return f"{subject}: {title.strip()}" if title.strip() else subject


def temperatures(low: Fraction, high: Fraction) -> list[Fraction]:
    """Closer together at the top, where a curve falls steeply to its critical point."""
    steps = range(_STEPS if low < high else 0, -1, -1)
    return [high - (high - low) * Fraction(step, _STEPS) ** 2 for step in steps]
