"""Fishtine's (1963) step table for the difference in compressibility of vapor and liquid."""

from fanfold import Machine, Number


def fishtine_dz(m: Machine, tr: Number) -> Number:
    """ΔZ at a temperature that is the fraction `tr` of the normal boiling point."""
    real = m.single
    if tr - real(".99") >= 0:  # 60+7
        return real(".95")  # 70
    if tr - real(".96") >= 0:  # 80
        return real(".96")  # 90
    if tr - real(".92") >= 0:  # 100
        return real(".97")  # 110
    if tr - real(".87") >= 0:  # 120
        return real(".98")  # 130
    if tr - real(".79") >= 0:  # 140
        return real(".99")  # 150
    _ = tr - real(".74")  # 160: all three branches of this test go to one label
    return real("1.00")  # 170
