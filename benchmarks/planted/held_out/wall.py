import math

import numpy as np

LINKS = np.array([8.3, 5.7, 1.9, 0.84, 2.6, 6.1, 7.7])  # 1 table
MASSES = np.array([11.2, 17.5, 4.3, 3.9, 14.8, 9.6])  # 2 table


def thomas(lower, diagonal, upper, right):
    size = len(right)
    for row in range(1, size):  # 20
        factor = lower[row] / diagonal[row - 1]  # 21
        diagonal[row] -= factor * upper[row - 1]  # 22
        right[row] -= factor * right[row - 1]  # 23
    right[size - 1] /= diagonal[size - 1]  # 24
    for row in range(size - 2, -1, -1):  # 25
        right[row] = (right[row] - upper[row] * right[row + 1]) / diagonal[row]  # 26


class House:
    noise = 0.37  # 30
    cost = 2.75  # 40

    def outside(self, hour, swing):
        self.noise = noise = math.fmod(self.noise * 7.31 + 0.113, 1.0)  # 31 state
        degrees = 1.8 + swing * math.sin(1.05 * hour) - 3.2 * (noise - 0.5)  # 32
        if degrees < 1.0:  # 33
            degrees -= 0.6 * (hour // 2)  # 33
        return degrees

    def pay(self, loss):
        if loss > 15.0:  # 41
            self.cost = cost = self.cost + 0.26 * (loss + 1.5)  # 44 state
        else:
            self.cost = cost = self.cost + 0.21 * loss  # 42 state
        return cost


house = House()
layers = 4.5 + 13.0 * (np.arange(1, 7) / 7)  # 4
for hour in range(1, 6):  # 5
    air = house.outside(hour, 2.4)  # 6
    middle = MASSES + LINKS[:-1] + LINKS[1:]  # 10
    layers = MASSES * layers  # 11
    layers[0] += LINKS[0] * air  # 12
    layers[5] += LINKS[6] * 19.5  # 13
    thomas(-LINKS[:-1], middle, -LINKS[1:], layers)  # 8 9 14
    paid = house.pay(LINKS[6] * (19.5 - layers[5]))  # 15
    print(layers[0], layers[3], paid)
