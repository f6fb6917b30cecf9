import cmath
import math

HEIGHTS = (1.412, 0.467, 0.283, 0.119)  # 20 table
RATES = (28.9841, 30.0821, 28.4397, 15.0411)  # 21 table
PHASES = (112.6, 149.3, 91.8, 204.7)  # 22 table
history = {"input": 0.0, "output": 0.0}


def tide(hours, mean):
    water = mean  # 23
    for n in range(4):  # 24
        water += HEIGHTS[n] * math.cos(math.radians(RATES[n] * hours - PHASES[n]))  # 25
    if water < -0.9:  # 26
        water = -0.9 + 0.3 * (water + 0.9)  # 26
    return water


def high_pass(sample, pole):
    history["output"] = passed = pole * (history["output"] + sample - history["input"])  # 32 state
    history["input"] = seen = sample  # 33 state
    return passed


def hamming(n, size):
    return 0.54 - 0.46 * math.cos(2.0 * math.pi * n / (size - 1))  # 35


def transform(data):
    size = len(data)
    mate = 0  # 40
    for n in range(size - 1):  # 41
        if n < mate:  # 42
            data[n], data[mate] = data[mate], data[n]  # 43 44 45
        bit = size // 2  # 46
        while bit <= mate:  # 47
            mate -= bit  # 48
            bit = bit // 2  # 49
        mate += bit  # 51
    span = 1  # 52
    while span < size:  # 65
        for start in range(span):  # 53
            twiddle = cmath.rect(1.0, -math.pi * start / span)  # 54 55 56
            for n in range(start, size, 2 * span):  # 57
                turned = twiddle * data[n + span]  # 58 59
                data[n + span] = data[n] - turned  # 60 61
                data[n] += turned  # 62 63
        span *= 2  # 64


series = [0j] * 16
for n in range(16):  # 1
    hours = 1.5 * n + ((n + 1) // 4) * 0.07  # 2
    series[n] = high_pass(tide(hours, 0.38), 0.72) * hamming(n, 16) + 0j  # 3 4
transform(series)  # 5
moment = 0.0  # 6
for line in range(1, 6):  # 7
    power = series[line].real ** 2 + series[line].imag ** 2  # 8
    if power > 2.0:  # 9
        moment += power * (line / 16)  # 9
    phase = math.atan2(series[line].imag, series[line].real)  # 10
    print(math.sqrt(power), phase)
print(moment)
