#include <math.h>
#include <stdio.h>

static const double elements[5] = {8213.7, 0.137, 0.9012, 0.4431, 1.2096};  // 1 table
static const double refraction[3] = {0.0098, -0.0213, 0.0127};  // 30 table

static void rotate(double *vector, int a, int b, double angle) {
    double first = vector[a] * cos(angle) - vector[b] * sin(angle);  // 20
    vector[b] = vector[a] * sin(angle) + vector[b] * cos(angle);  // 21
    vector[a] = first;  // 22
}

static void position(const double *orbit, double seconds, double *vector) {
    double mean = sqrt(398600.4 / pow(orbit[0], 3)) * seconds;  // 10
    double anomaly = mean;  // 11
    for (int pass = 0; pass < 3; pass++)  // 12
        anomaly = mean + orbit[1] * sin(anomaly);  // 13
    vector[0] = orbit[0] * (cos(anomaly) - orbit[1]);  // 14
    vector[1] = orbit[0] * sqrt(1.0 - orbit[1] * orbit[1]) * sin(anomaly);  // 15
    vector[2] = 0.0;  // 16
    rotate(vector, 0, 1, orbit[4]);  // 17
    rotate(vector, 1, 2, orbit[2]);  // 18
    rotate(vector, 0, 1, orbit[3] - 1.3e-6 * seconds * cos(orbit[2]));  // 19
}

static double elevation(const double *vector, double latitude) {
    double zenith[3] = {cos(latitude), 0, sin(latitude)};
    double rise = 0, square = 0, sight, angle;
    for (int axis = 0; axis < 3; axis++) {  // 36
        sight = vector[axis] - 6371.2 * zenith[axis];  // 37
        rise += sight * zenith[axis];  // 38
        square += sight * sight;  // 39
    }
    angle = atan2(rise, sqrt(square - rise * rise));  // 40
    if (angle >= -0.6)  // 41
        for (int term = 0; term < 3; term++)  // 42
            angle += refraction[term] * cos(angle * ((term + 1) / 2.0));  // 43
    return angle;
}

static double follow(double angle) {
    static double level = 0.21;  // 50 54 state
    static double drift = -0.05;  // 51 55 state
    double miss = angle - (level + drift);  // 52
    if (miss > 0.1)  // 53
        miss = 0.1 + 0.45 * (miss - 0.1);  // 53
    level = level + drift + 0.65 * miss;  // 54
    drift += 0.28 * miss;  // 55
    return level;
}

int main(void) {
    static double where[6];
    double seconds, angle, smoothed;
    for (int look = 1; look <= 6; look++) {  // 2
        seconds = 540.0 * look + (look / 3) * 11.5;  // 3
        position(elements, seconds, where);  // 4
        rotate(where, 0, 1, -7.2921e-5 * seconds - 0.61);  // 5
        angle = elevation(where, 0.7139);  // 6
        smoothed = follow(angle);  // 7
        printf("%.12g %.12g %.12g %.12g\n", where[0], where[2], angle, smoothed);
    }
    return 0;
}
