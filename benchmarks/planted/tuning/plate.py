import numpy as np

WALL = [61.3, 74.8, 92.1, 83.6, 57.9]  # 1 table
FIT = [0.0127, -0.0843, 0.2161, 0.9034]  # 30 table
cooling = 0.047  # 6
accumulated = 0.0  # 40
previous = 0.0  # 41


def conductivity(degrees):
    return np.polyval(FIT, (degrees - 20.0) / 35.0)  # 31 32 33 34


def relax(grid, boost, ambient):
    largest = 0.0  # 20
    for col in range(1, 4):  # 21
        for row in range(1, 5):  # 22
            k = conductivity(grid[row, col])  # 23
            along = grid[row - 1, col] + grid[row + 1, col]  # 24
            around = along + 0.64 * (grid[row, col - 1] + grid[row, col + 1])  # 24
            change = (k * around + cooling * ambient) / (3.28 * k + cooling) - grid[row, col]  # 25
            grid[row, col] += boost * change  # 26
            largest = max(largest, abs(change))  # 27
        grid[5, col] = grid[4, col]  # 28
    return largest


def control(measured, target):
    global cooling, accumulated, previous
    error = measured - target  # 42
    accumulated = total = accumulated + error  # 43 state
    push = 0.011 * error + 0.0042 * total + 0.0017 * (error - previous)  # 44
    previous = error  # 45 state
    if push > 0.16 or push < -0.03:  # 46
        push *= 0.5  # 46
    cooling = cooling + push  # 47 state


grid = np.zeros((6, 5))
for row in range(6):  # 2 3
    grid[row, :] = 23.4 + (row + 1) / 3  # 4
grid[0] = WALL  # 5
for stage in range(1, 5):  # 7
    for sweep in range(40):  # 8
        largest = relax(grid, 1.18, 21.6)  # 9
        if largest < 0.05:  # 10
            break
    sensor = (stage + 4) // 2 - 1  # 11
    reading = (grid[1, 2] + grid[sensor, 2]) / 2  # 12
    control(reading, 47.2)  # 13
    print(f"{reading:.8f} {cooling:.8e}")
