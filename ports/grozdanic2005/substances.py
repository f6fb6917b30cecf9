"""Substances and temperatures, as several jobs read them, and the table of acentric factors."""

from dataclasses import dataclass, replace
from fractions import Fraction

from fanfold import Machine, Number, Place, Printout, Setting, Settings
from fanfold.inputs import Column, Row, TextFile, read_table, shown

from .models import ATMOSPHERE, CALORIE, Substance, acentric_factor

SETTINGS = (
    Setting("tb", "the normal boiling point in K, where the file has no column Tb"),
    Setting("tc", "the critical temperature in K, where the file has no column Tc"),
    Setting("pc", "the critical pressure in bar, where the file has no column pc"),
    Setting("omega", "the acentric factor, for P and SMK; default: from equation 10"),
    Setting("calorie", "joules in a calorie, for PLCHPCK; default: 8.31451 / 1.987"),
)
NAME = Column("substance", ("compound", "name"), required=False, text=True)
REFERENCE = Column("reference", ("ref",), required=False, text=True)
KELVINS = ("0.01", "20000")
_TB = Column("Tb", ("boiling point", "normal boiling point"), "K", required=False, sizes=KELVINS)
_TC = Column("Tc", ("critical temperature",), "K", required=False, sizes=KELVINS)
_PC = Column("pc", ("critical pressure",), "bar", required=False, sizes=("0", "20000"))
_OMEGA = Column("omega", ("ω", "w", "acentric factor"), required=False, sizes=("0", "10"))
COLUMNS = (NAME, _TB, _TC, _PC, _OMEGA)
# Wide enough for helium and heavy alkanes. A value beyond them usually means a wrong unit.
_USUAL_OMEGA = ("-0.5", "1.5")


def read_substance(row: Row, settings: Settings) -> Substance:
    tb, tc, pc = (_required(row, column, settings) for column in (_TB, _TC, _PC))
    omega = _constant(row, _OMEGA, settings)
    if tb <= 0:
        raise row.place.error(f"Tb = {shown(tb)} K is not above absolute zero")
    if tb >= tc:
        raise row.place.error(f"Tb = {shown(tb)} K is not below Tc = {shown(tc)} K")
    if pc <= ATMOSPHERE:
        raise row.place.error(
            f"pc = {shown(pc)} bar is not above 1 atm, so there is no normal boiling point"
        )
    if omega is not None and omega <= -1:
        raise row.place.error(f"omega = {shown(omega)}, but an acentric factor is above -1")
    return Substance(row.text("substance"), tb, tc, pc, omega)


def read_temperature(row: Row, substance: Substance) -> Fraction:
    t = row["T"]
    if t <= 0:
        raise row.place.error(
            f"T = {shown(t)} K is not above absolute zero; for Celsius, head the column 'T (°C)'"
        )
    if t >= substance.tc:
        raise row.place.error(
            f"T = {shown(t)} K is at or above the critical temperature, {shown(substance.tc)} K, "
            "so there is no liquid to vaporize"
        )
    return t


def read_calorie(settings: Settings) -> Fraction:
    calorie = settings.number("calorie") if "calorie" in settings else CALORIE
    if not 0 < calorie < 10:
        raise settings.error("calorie", "give a number above zero and below ten, such as 4.184")
    return calorie


def set_label(row: Row) -> str:
    """What tells one set of measurements from another: `benzene/5`."""
    return "/".join(filter(None, (row.text("substance"), row.text("reference"))))


def warn_of_unusual(m: Machine, omega: Number, place: Place, out: Printout) -> None:
    low, high = _USUAL_OMEGA
    if not m.double(low) <= omega <= m.double(high):
        out.warn(
            f"{place}: the acentric factor is outside {low} to {high}; check the constants and "
            "their units, which are K and bar unless the header says otherwise"
        )


def _constant(row: Row, column: Column, settings: Settings) -> Fraction | None:
    name, setting = column.name, column.name.lower()
    if setting not in settings:
        return row.get(name)
    if row.get(name) is not None:
        raise row.place.error(f"{name} is given both here and by --set {setting}; keep one")
    return column.check(settings.place(setting), settings.number(setting))


def _required(row: Row, column: Column, settings: Settings) -> Fraction:
    value = _constant(row, column, settings)
    if value is None:
        advice = f"give it in a column, or add --set {column.name.lower()}=..."
        raise row.place.error(f"there is no value for {column.name}; {advice}")
    return value


@dataclass(frozen=True)
class AcentricFactors:
    substances: list[tuple[Place, Substance]]

    @classmethod
    def read(cls, file: TextFile, settings: Settings) -> "AcentricFactors":
        columns = [replace(each, required=each.name == "Tb") for each in COLUMNS]
        return cls([(r.place, read_substance(r, settings)) for r in read_table(file, columns)])

    def run(self, m: Machine, out: Printout) -> None:
        out.line("Acentric factors from the normal boiling point")
        out.line()
        out.line("     Tb, K     Tc, K   pc, bar    omega  substance")
        for i, (place, each) in enumerate(self.substances, 1):
            omega, at = acentric_factor(m, each), each.name or i
            warn_of_unusual(m, omega, place, out)
            write_constants(m, each, at, out)
            out.line("{OMEGACAL:F9.3}  {name}", at, OMEGACAL=omega, name=each.name)
        out.line()
        out.line("Substances:{SUBSTANCES:PRINT}", SUBSTANCES=len(self.substances))


def write_constants(m: Machine, substance: Substance, at: str | int, out: Printout) -> None:
    tb, tc, pc = map(m.double, (substance.tb, substance.tc, substance.pc))
    out.write("{TB:F10.2}{TC:F10.2}{PC:F10.2}", at, TB=tb, TC=tc, PC=pc)
