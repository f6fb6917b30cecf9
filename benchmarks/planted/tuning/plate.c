#include <math.h>
#include <stdio.h>

static const double wall[5] = {61.3, 74.8, 92.1, 83.6, 57.9};  // 1 table
static const double fit[4] = {0.0127, -0.0843, 0.2161, 0.9034};  // 30 table
static double grid[8][8], cooling;

static double conductivity(double degrees) {
    double x, k;
    x = (degrees - 20.0) / 35.0;  // 31
    k = fit[0];  // 32
    for (int n = 1; n < 4; n++)  // 33
        k = k * x + fit[n];  // 34
    return k;
}

static double relax(double boost, double ambient) {
    double largest = 0, k, around, change;
    for (int col = 1; col < 4; col++) {  // 21
        for (int row = 1; row < 5; row++) {  // 22
            k = conductivity(grid[row][col]);  // 23
            around = grid[row - 1][col] + grid[row + 1][col] + 0.64 * (grid[row][col - 1] + grid[row][col + 1]);  // 24
            change = (k * around + cooling * ambient) / (3.28 * k + cooling) - grid[row][col];  // 25
            grid[row][col] += boost * change;  // 26
            if (fabs(change) > largest)  // 27
                largest = fabs(change);  // 27
        }
        grid[5][col] = grid[4][col];  // 28
    }
    return largest;
}

static void control(double measured, double target) {
    static double accumulated = 0.0;  // 40 43 state
    static double previous = 0.0;  // 41 45 state
    double error, push;
    error = measured - target;  // 42
    accumulated += error;  // 43
    push = 0.011 * error + 0.0042 * accumulated + 0.0017 * (error - previous);  // 44
    previous = error;  // 45
    if (push > 0.16 || push < -0.03)  // 46
        push *= 0.5;  // 46
    cooling += push;  // 47
}

int main(void) {
    double largest, reading;
    int sensor;
    for (int col = 0; col < 5; col++) {  // 2
        for (int row = 0; row < 6; row++)  // 3
            grid[row][col] = 23.4 + (row + 1) / 3.0;  // 4
        grid[0][col] = wall[col];  // 5
    }
    cooling = 0.047;  // 6 state
    for (int stage = 1; stage <= 4; stage++) {  // 7
        for (int sweep = 0; sweep < 40; sweep++) {  // 8
            largest = relax(1.18, 21.6);  // 9
            if (largest < 0.05)  // 10
                break;
        }
        sensor = (stage + 4) / 2 - 1;  // 11
        reading = (grid[1][2] + grid[sensor][2]) / 2.0;  // 12
        control(reading, 47.2);  // 13
        printf("%.12g %.12g\n", reading, cooling);
    }
    return 0;
}
