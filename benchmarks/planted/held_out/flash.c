#include <math.h>
#include <stdio.h>

static const double feed[4] = {0.17, 0.31, 0.29, 0.23};  // 1 table
static const double intercept[4] = {9.1058, 9.0580, 9.2131, 9.2164};  // 10 table
static const double slopes[4] = {1872.46, 2154.91, 2477.07, 2697.55};  // 11 table
static const double offset[4] = {25.16, 34.42, 39.94, 48.78};  // 12 table
static const double critical[4] = {369.8, 425.2, 469.7, 507.4};  // 40 table

static double pressure(int c, double kelvin) {
    return exp(intercept[c] - slopes[c] / (kelvin - offset[c]));  // 13
}

static double vapour_fraction(const double *mix, const double *ratios) {
    double beta = 0.45;  // 20
    double residual = 0, slope = 0, term, move;
    for (int pass = 0; pass < 3; pass++) {  // 21
        residual = 0.0;  // 22
        slope = 0.0;  // 23
        for (int c = 0; c < 4; c++) {  // 24
            term = (ratios[c] - 1.0) / (1.0 + beta * (ratios[c] - 1.0));  // 25
            residual += mix[c] * term;  // 26
            slope -= mix[c] * term * term;  // 27
        }
        move = residual / slope;  // 28
        if (fabs(move) > 0.12)  // 29
            move = copysign(0.12, move);  // 29
        beta -= move;  // 30
    }
    return beta;
}

static double enthalpy(const double *mix, const double *ratios, double beta, double kelvin) {
    double latent = 0, share, watson;
    for (int c = 0; c < 4; c++) {  // 42
        share = mix[c] * ratios[c] / (1.0 + beta * (ratios[c] - 1.0));  // 43
        watson = 0.061 * critical[c] * pow(1.0 - kelvin / critical[c], 0.38);  // 44
        if (share < 0.15)  // 45
            watson *= 1.0 + (c + 1) / 8.0;  // 45
        latent += share * watson;  // 46
    }
    return beta * latent + 0.145 * (kelvin - 298.15);  // 47
}

static double capacity(double heat, double kelvin) {
    static double last_heat = 1.3;  // 50 53 state
    static double last_kelvin = 298.15;  // 51 54 state
    double rate = (heat - last_heat) / (kelvin - last_kelvin);  // 52
    last_heat = heat;  // 53
    last_kelvin = kelvin;  // 54
    return rate;
}

int main(void) {
    static double ratios[8];
    double kelvin, beta, heat, rate;
    for (int row = 1; row <= 5; row++) {  // 2
        kelvin = 318.4 + 6.5 * row + (row / 2) * 0.35;  // 3
        for (int c = 0; c < 4; c++)  // 4
            ratios[c] = pressure(c, kelvin) / (2.6 + 0.04 * row);  // 5
        beta = vapour_fraction(feed, ratios);  // 6
        heat = enthalpy(feed, ratios, beta, kelvin);  // 7
        rate = capacity(heat, kelvin);  // 8
        printf("%.12g %.12g %.12g\n", beta, heat, rate);
    }
    return 0;
}
