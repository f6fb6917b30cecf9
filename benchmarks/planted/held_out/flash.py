import math

import numpy as np

FEED = np.array([0.17, 0.31, 0.29, 0.23])  # 1 table
INTERCEPT = np.array([9.1058, 9.0580, 9.2131, 9.2164])  # 10 table
SLOPE = np.array([1872.46, 2154.91, 2477.07, 2697.55])  # 11 table
OFFSET = np.array([25.16, 34.42, 39.94, 48.78])  # 12 table
CRITICAL = [369.8, 425.2, 469.7, 507.4]  # 40 table


def pressures(kelvin):
    return np.exp(INTERCEPT - SLOPE / (kelvin - OFFSET))  # 13


def vapour_fraction(feed, ratios):
    beta = 0.45  # 20
    for _ in range(3):  # 21
        terms = (ratios - 1.0) / (1.0 + beta * (ratios - 1.0))  # 25
        residual = np.sum(feed * terms)  # 22 26
        slope = -np.sum(feed * terms * terms)  # 23 27
        move = residual / slope  # 28
        if abs(move) > 0.12:  # 29
            move = math.copysign(0.12, move)  # 29
        beta -= move  # 30
    return beta


def enthalpy(feed, ratios, beta, kelvin):
    latent = 0.0  # 41
    for c in range(4):  # 42
        share = feed[c] * ratios[c] / (1.0 + beta * (ratios[c] - 1.0))  # 43
        watson = 0.061 * CRITICAL[c] * math.pow(1.0 - kelvin / CRITICAL[c], 0.38)  # 44
        if share < 0.15:  # 45
            watson *= 1.0 + (c + 1) / 8  # 45
        latent += share * watson  # 46
    return beta * latent + 0.145 * (kelvin - 298.15)  # 47


class Slope:
    def __init__(self):
        self.heat = 1.3  # 50
        self.kelvin = 298.15  # 51

    def to(self, heat, kelvin):
        rate = (heat - self.heat) / (kelvin - self.kelvin)  # 52
        self.heat = last = heat  # 53 state
        self.kelvin = last = kelvin  # 54 state
        return rate


capacity = Slope()
for row in range(1, 6):  # 2
    kelvin = 318.4 + 6.5 * row + (row // 2) * 0.35  # 3
    ratios = pressures(kelvin) / (2.6 + 0.04 * row)  # 5
    beta = vapour_fraction(FEED, ratios)  # 6
    heat = enthalpy(FEED, ratios, beta, kelvin)  # 7
    rate = capacity.to(heat, kelvin)  # 8
    print(beta, heat, rate)
