"""The two programs as the harness sees them."""

from fanfold import Machine, Printout, Program

from . import mixture, mixture_data, plots, pure, pure_data
from .mixture_data import Mixture
from .pure_data import Liquid


def _run_pure(m: Machine, liquids: list[Liquid], out: Printout) -> None:
    pure.run(m, liquids, out)
    if out.plotting:
        for liquid in liquids:
            out.plot(plots.liquid_plot(m, liquid))


def _run_mixture(m: Machine, mixtures: list[Mixture], out: Printout) -> None:
    mixture.run(m, mixtures, out)
    if out.plotting:
        for system in mixtures:
            out.plot(plots.mixture_plot(m, system))


PURE = Program(
    name="notwick1974-pure",
    title="Density of a saturated liquid by the Rackett and Riedel equations",
    period="univac1108",
    read=pure_data.read_liquids,
    run=_run_pure,
    input="the card deck, or a CSV with the columns t,density and the settings tc, pc, rhoc, mw",
    settings=pure_data.SETTINGS,
    sources=("notwick1974/pure.f",),
)

MIXTURE = Program(
    name="notwick1974-mixture",
    title="Density of a binary liquid mixture by the Joffe-Zudkevitch method",
    period="univac1108",
    read=mixture_data.read_mixtures,
    run=_run_mixture,
    input="the card deck, or a CSV with the columns w,t,density and the two component settings",
    settings=mixture_data.SETTINGS,
    sources=("notwick1974/mixture.f",),
)
