from math import atan2, cos, sin, sqrt

import numpy as np

ELEMENTS = (8213.7, 0.137, 0.9012, 0.4431, 1.2096)  # 1 table
REFRACTION = (0.0098, -0.0213, 0.0127)  # 30 table
track = {"level": 0.21, "drift": -0.05}  # 50 51 table


def rotate(vector, a, b, angle):
    first = vector[a] * cos(angle) - vector[b] * sin(angle)  # 20
    vector[b] = vector[a] * sin(angle) + vector[b] * cos(angle)  # 21
    vector[a] = first  # 22


def position(elements, seconds):
    axis, flat, tilt, node, perigee = elements
    mean = sqrt(398600.4 / axis**3) * seconds  # 10
    anomaly = mean  # 11
    for _ in range(3):  # 12
        anomaly = mean + flat * sin(anomaly)  # 13
    vector = np.zeros(3)
    vector[0] = axis * (cos(anomaly) - flat)  # 14
    vector[1] = axis * sqrt(1.0 - flat * flat) * sin(anomaly)  # 15
    rotate(vector, 0, 1, perigee)  # 17
    rotate(vector, 1, 2, tilt)  # 18
    rotate(vector, 0, 1, node - 1.3e-6 * seconds * cos(tilt))  # 19
    return vector


def elevation(vector, latitude):
    zenith = np.array([cos(latitude), 0.0, sin(latitude)])  # 31 32 33
    sight = vector - 6371.2 * zenith  # 37
    rise = sight @ zenith  # 34 38
    angle = atan2(rise, sqrt(sight @ sight - rise * rise))  # 39 40
    if angle >= -0.6:  # 41
        for term in range(3):  # 42
            angle += REFRACTION[term] * cos(angle * ((term + 1) / 2))  # 43
    return angle


def follow(angle):
    miss = angle - (track["level"] + track["drift"])  # 52
    if miss > 0.1:  # 53
        miss = 0.1 + 0.45 * (miss - 0.1)  # 53
    track["level"] = level = track["level"] + track["drift"] + 0.65 * miss  # 54 state
    track["drift"] = drift = track["drift"] + 0.28 * miss  # 55 state
    return level


for look in range(1, 7):  # 2
    seconds = 540.0 * look + (look // 3) * 11.5  # 3
    where = position(ELEMENTS, seconds)  # 4
    rotate(where, 0, 1, -7.2921e-5 * seconds - 0.61)  # 5
    angle = elevation(where, 0.7139)  # 6
    smoothed = follow(angle)  # 7
    print(where[0], where[2], angle, smoothed)
