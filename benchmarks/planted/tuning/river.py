import numpy as np

STORM = [
    3.2, 11.7, 24.9, 18.3, 6.1, 0.4,  # 1 table
    0.9, 14.6, 31.8, 9.7, 2.3, 0.6,  # 1 table
]
RESPONSE = np.array([0.083, 0.342, 0.297, 0.186, 0.092])  # 2 table
moisture = 41.3  # 3
capacity = 118.6  # 4


def runoff(depth, drying):
    global moisture
    direct = depth * (moisture / capacity) ** 1.7  # 20 21
    moisture = stored = moisture + (depth - direct) - drying * moisture / 24.0  # 22 state
    if stored > 0.85 * capacity:  # 23
        spill = 0.6 * (stored - 0.85 * capacity)  # 24
        direct += spill  # 25
        moisture = stored - spill  # 26 state
    return direct


class Reach:
    last_in = 1.85  # 30
    last_out = 1.85  # 31

    def route(self, inflow, lag, weight):
        scale = 2.0 * lag * (1.0 - weight) + 1.0  # 32
        now = (1.0 - 2.0 * lag * weight) / scale  # 33
        then = (1.0 + 2.0 * lag * weight) / scale  # 34
        outflow = now * inflow + then * self.last_in + (1.0 - now - then) * self.last_out  # 35
        self.last_out = kept = outflow  # 35 state
        self.last_in = kept = inflow  # 36 state
        return outflow


def level(flow, crest):
    height = (flow / (1.84 * crest)) ** (2 / 3)  # 40
    for _ in range(3):  # 41
        width = crest - 0.2 * height  # 42
        if height > 1.1:  # 43
            width += 0.45 * (height - 1.1)  # 43
        excess = 1.84 * width * height**1.5 - flow  # 44
        height -= excess / (2.76 * crest * np.sqrt(height))  # 45
    return height


inflows = np.full(16, 1.85)  # 5 6
for hour in range(12):  # 7
    water = runoff(STORM[hour], 0.21 + 0.034 * ((hour + 1) // 3))  # 8
    inflows[hour : hour + 5] += 2.78 * water * RESPONSE  # 9 10
reach = Reach()
highest = 0.0  # 11
volume = 0.0  # 12
for hour in range(16):  # 13
    flow = reach.route(inflows[hour], 1.6, 0.22)  # 14
    height = level(flow, 7.4)  # 15
    if height > highest:  # 16
        highest = height  # 16
    volume += flow * (1.0 - hour / 40)  # 17
    if hour % 4 == 3:  # 18
        print(f"hour {hour + 1:2d}  flow {flow:10.5f}  head {height:9.5f}")
print(f"peak {highest:.5f}  volume {volume:.5f}")
