"""Appendix D: the mixture calculation with every step shown.

To follow a calculation done by hand, a CSV may give that calculation's own mole fraction and
third parameters, in the columns x, alpha1 and alpha2. They replace the computed ones.
"""

from dataclasses import dataclass
from fractions import Fraction

from fanfold import Machine, Number, Place, Printout, Settings
from fanfold.inputs import Column, TextFile, has_header, read_table, shown

from . import mixture
from .mixture_data import COLUMNS, Mixture, Point, read_mixtures
from .reading import check_liquid, check_positive

_GIVEN = (
    Column("x", ("x1", "mole fraction"), unit="fraction", required=False),
    Column("alpha1", required=False),
    Column("alpha2", required=False),
)


@dataclass(frozen=True)
class Example:
    system: Mixture
    given: dict[Place, dict[str, Fraction]]


def read(file: TextFile, settings: Settings) -> list[Example]:
    systems = read_mixtures(file, settings)
    if not has_header(file, COLUMNS):
        return [Example(system, {}) for system in systems]
    (system,), given = systems, {}
    for row in read_table(file, COLUMNS + _GIVEN):
        values = {c.name: row[c.name] for c in _GIVEN if row.get(c.name) is not None}
        for name, value in values.items():
            if name != "x":
                check_positive(row.place, name, value)
            elif not 0 <= value <= 1:
                raise row.place.error(f"the mole fraction, {shown(value)}, is outside 0 to 1")
            else:
                tcm = value * system.components[0].tc + (1 - value) * system.components[1].tc
                check_liquid(row.place, "the temperature", row["t"], tcm, "mixture's pseudo-")
        given[row.place] = values
    return [Example(system, given)]


def run(m: Machine, example: Example, out: Printout) -> None:
    out.line("{title}", title=example.system.title)
    prepared = [mixture.prepare(m, each) for each in example.system.components]
    for row, point in enumerate(example.system.points, 1):
        given = {name: m.single(v) for name, v in example.given.get(point.place, {}).items()}
        _steps(m, prepared, point, given, row, out)
        out.line()


def _steps(
    m: Machine,
    c: list[mixture.Prepared],
    point: Point,
    given: dict[str, Number],
    row: int,
    out: Printout,
) -> None:
    def show(label: str, **values: Number) -> None:
        fields = "".join(f"{{{name}:F12.4}}" for name in values)
        out.line(f"  {label:<40}{fields}", row, **values)

    def kay(first: Number, second: Number) -> Number:
        return x1 * first + x2 * second  # eq. 11, eq. 16

    real, ice = m.single, m.single("273.15")
    w, t, measured = real(point.xm1), real(point.temp), real(point.rho)
    x1 = given.get("x", mixture.mole_fractions(c, w)[0])
    x2 = 1 - x1
    tcm = kay(c[0].tc + ice, c[1].tc + ice)
    trm = (t + ice) / tcm
    show("Temperature, C", T=t)
    show("Weight fractions", W1=w, W2=1 - w)
    show("Mole fractions", X1=x1, X2=x2)
    show("Pseudo-critical temperature, K and C", TCM=tcm, TCM_C=tcm - ice)
    show("Reduced temperature", TRM=trm)

    volume, weight = kay(c[0].vo, c[1].vo), kay(c[0].xmw, c[1].xmw)
    rho_zero = weight / volume  # eq. 15
    show("Molar volume at absolute zero", VOLUME=volume)
    show("Molecular weight", MW=weight)
    show("Density at absolute zero", RHO_ZERO=rho_zero)

    psi1, psi2 = (mixture.third_parameter(m, each, t + ice) for each in c)
    alpha1 = given.get("alpha1", real("5.808") + real("4.923") * psi1)
    alpha2 = given.get("alpha2", real("5.808") + real("4.923") * psi2)
    alpha = kay(alpha1, alpha2)
    show("Psi of each component", PSI1=psi1, PSI2=psi2)
    show("Alpha of each component", ALPHA1=alpha1, ALPHA2=alpha2)
    show("Alpha of the mixture", ALPHA=alpha)

    f, k = 1 - trm, real("0.53") + real("0.2") * alpha
    reduced = 1 + real("0.85") * f + k * f ** (real(1) / 3)  # eq. 4
    reduced_zero = real("2.38") + real("0.2") * alpha  # eq. 14
    rho = reduced * (rho_zero / reduced_zero)  # eq. 13
    show("Reduced density, and at absolute zero", REDUCED=reduced, REDUCED_ZERO=reduced_zero)
    show("Density, computed and measured", RHO=rho, MEASURED=measured)
    show("Size of the error, %", ERROR=abs(rho - measured) / measured * 100)
