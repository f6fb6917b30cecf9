"""The section "Error Analysis": what replicate readings and a pycnometer's calibration allow."""

from dataclasses import dataclass
from fractions import Fraction

from fanfold import Machine, Printout, Setting, Settings
from fanfold.inputs import Column, TextFile, read_table

from .reading import DENSITY, check_positive

BALANCE = "0.0001"

SETTINGS = (
    Setting(
        "balance", f"the uncertainty of a weighing in g, for a calibration; default: {BALANCE}"
    ),
    Setting("masses", "LEAST,MOST: the masses of the samples in g, for a calibration"),
)

Pairs = list[tuple[Fraction, Fraction]]


@dataclass(frozen=True)
class Calibration:
    percents: Pairs  # each pycnometer's uncertainty, cold and warm
    balance: Fraction
    masses: list[Fraction]


def read_replicates(file: TextFile, settings: Settings) -> list[Pairs]:
    rows = read_table(file, (DENSITY, Column("uncertainty", unit="g/cm3", sizes=("0", "25"))))
    for row in rows:
        check_positive(row.place, "the density", row["density"])
        if row["uncertainty"] < 0:
            raise row.place.error("the uncertainty must not be negative")
    return [[(row["density"], row["uncertainty"]) for row in rows]]


def combine_replicates(m: Machine, readings: Pairs, out: Printout) -> None:
    """The reported density is the middle of the range that all the readings span."""
    lowest = min(m.single(rho) - m.single(doubt) for rho, doubt in readings)
    highest = max(m.single(rho) + m.single(doubt) for rho, doubt in readings)
    out.line("Possible densities {LOWEST:F9.5} to {HIGHEST:F9.5}", LOWEST=lowest, HIGHEST=highest)
    middle, half = (lowest + highest) / 2, (highest - lowest) / 2
    out.line("Reported density   {MIDDLE:F9.5} +- {HALF:F9.5}", MIDDLE=middle, HALF=half)


def read_calibration(file: TextFile, settings: Settings) -> list[Calibration]:
    rows = read_table(
        file, [Column(name, unit="%", sizes=("1E-9", "100")) for name in ("cold", "warm")]
    )
    for row in rows:
        check_positive(row.place, "each uncertainty", min(row["cold"], row["warm"]))
    balance, masses = Fraction(BALANCE), sorted(settings.numbers("masses", 2))
    if "balance" in settings:
        balance = settings.number("balance")
        check_positive(settings.place("balance"), "the uncertainty", balance)
    check_positive(settings.place("masses"), "each mass", masses[0])
    return [Calibration([(row["cold"], row["warm"]) for row in rows], balance, masses)]


def weigh_calibration(m: Machine, data: Calibration, out: Printout) -> None:
    percents = [(m.single(cold), m.single(warm)) for cold, warm in data.percents]
    growth, volume = [warm / cold for cold, warm in percents], [p for row in percents for p in row]
    mass = 2 * m.single(data.balance)  # the tare and the full vial
    most, least = (mass / m.single(sample) * 100 for sample in data.masses)
    out.line("Uncertainty of a sample's mass, g {MASS:F10.5}", MASS=mass)
    for name, label, low, high in (
        ("growth", "Warm over cold, in the volume", min(growth), max(growth)),
        ("weighing", "Uncertainty of the mass, %", least, most),
        ("ratio", "That over the volume's", least / max(volume), most / min(volume)),
    ):
        out.line("{label:<34}{FROM:F10.5} to {TO:F10.5}", name, label=label, FROM=low, TO=high)
