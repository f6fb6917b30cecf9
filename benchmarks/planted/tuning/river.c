#include <math.h>
#include <stdio.h>

static const double storm[12] = {
    3.2, 11.7, 24.9, 18.3, 6.1, 0.4,  // 1 table
    0.9, 14.6, 31.8, 9.7, 2.3, 0.6,  // 1 table
};
static const double response[5] = {0.083, 0.342, 0.297, 0.186, 0.092};  // 2 table
static struct { double moisture, capacity; } soil;

static double runoff(double depth, double drying) {
    double share, direct, spill;
    share = pow(soil.moisture / soil.capacity, 1.7);  // 20
    direct = depth * share;  // 21
    soil.moisture += (depth - direct) - drying * soil.moisture / 24.0;  // 22
    if (soil.moisture > 0.85 * soil.capacity) {  // 23
        spill = soil.moisture - 0.85 * soil.capacity;  // 24
        direct += 0.6 * spill;  // 25
        soil.moisture -= 0.6 * spill;  // 26
    }
    return direct;
}

static double route(double inflow, double lag, double weight) {
    static double last_in = 1.85;  // 30 36 state
    static double last_out = 1.85;  // 31 35 state
    double scale, now, then;
    scale = 2.0 * lag * (1.0 - weight) + 1.0;  // 32
    now = (1.0 - 2.0 * lag * weight) / scale;  // 33
    then = (1.0 + 2.0 * lag * weight) / scale;  // 34
    last_out = now * inflow + then * last_in + (1.0 - now - then) * last_out;  // 35
    last_in = inflow;  // 36
    return last_out;
}

static double level(double flow, double crest) {
    double height, width, excess;
    height = pow(flow / (1.84 * crest), 2.0 / 3);  // 40
    for (int pass = 0; pass < 3; pass++) {  // 41
        width = crest - 0.2 * height;  // 42
        if (height > 1.1)  // 43
            width += 0.45 * (height - 1.1);  // 43
        excess = 1.84 * width * height * sqrt(height) - flow;  // 44
        height -= excess / (2.76 * crest * sqrt(height));  // 45
    }
    return height;
}

int main(void) {
    static double inflows[20];
    double water, flow, height, highest = 0, volume = 0;
    soil.moisture = 41.3;  // 3
    soil.capacity = 118.6;  // 4
    for (int hour = 0; hour < 16; hour++)  // 5
        inflows[hour] = 1.85;  // 6
    for (int hour = 0; hour < 12; hour++) {  // 7
        water = runoff(storm[hour], 0.21 + 0.034 * ((hour + 1) / 3));  // 8
        for (int k = 0; k < 5; k++)  // 9
            inflows[hour + k] += 2.78 * water * response[k];  // 10
    }
    for (int hour = 0; hour < 16; hour++) {  // 13
        flow = route(inflows[hour], 1.6, 0.22);  // 14
        height = level(flow, 7.4);  // 15
        if (height > highest)  // 16
            highest = height;  // 16
        volume += flow * (1.0 - hour / 40.0);  // 17
        if (hour % 4 == 3)  // 18
            printf("%4d %11.5f %11.5f\n", hour + 1, flow, height);
    }
    printf("%4d %11.5f %11.5f\n", 16, highest, volume);
    return 0;
}
