#include <math.h>
#include <stdio.h>

static const double links[7] = {8.3, 5.7, 1.9, 0.84, 2.6, 6.1, 7.7};  // 1 table
static const double masses[6] = {11.2, 17.5, 4.3, 3.9, 14.8, 9.6};  // 2 table

static void thomas(double *lower, double *diagonal, double *upper, double *right, int size) {
    double factor;
    for (int row = 1; row < size; row++) {  // 20
        factor = lower[row] / diagonal[row - 1];  // 21
        diagonal[row] -= factor * upper[row - 1];  // 22
        right[row] -= factor * right[row - 1];  // 23
    }
    right[size - 1] /= diagonal[size - 1];  // 24
    for (int row = size - 2; row >= 0; row--)  // 25
        right[row] = (right[row] - upper[row] * right[row + 1]) / diagonal[row];  // 26
}

static double outside(int hour, double swing) {
    static double noise = 0.37;  // 30 31 state
    noise = fmod(noise * 7.31 + 0.113, 1.0);  // 31
    double degrees = 1.8 + swing * sin(1.05 * hour) - 3.2 * (noise - 0.5);  // 32
    if (degrees < 1.0)  // 33
        degrees -= 0.6 * (hour / 2);  // 33
    return degrees;
}

static double pay(double loss) {
    static double cost = 2.75;  // 40 42 44 state
    if (loss > 15.0)  // 41
        cost += 0.26 * (loss + 1.5);  // 44
    else
        cost += 0.21 * loss;  // 42
    return cost;
}

int main(void) {
    static double layers[10], below[10], middle[10], above[10];
    double air, paid;
    for (int k = 0; k < 6; k++)  // 3
        layers[k] = 4.5 + 13.0 * ((k + 1) / 7.0);  // 4
    for (int hour = 1; hour <= 5; hour++) {  // 5
        air = outside(hour, 2.4);  // 6
        for (int k = 0; k < 6; k++) {  // 7
            below[k] = -links[k];  // 8
            above[k] = -links[k + 1];  // 9
            middle[k] = masses[k] + links[k] + links[k + 1];  // 10
            layers[k] *= masses[k];  // 11
        }
        layers[0] += links[0] * air;  // 12
        layers[5] += links[6] * 19.5;  // 13
        thomas(below, middle, above, layers, 6);  // 14
        paid = pay(links[6] * (19.5 - layers[5]));  // 15
        printf("%.12g %.12g %.12g\n", layers[0], layers[3], paid);
    }
    return 0;
}
