#include <math.h>
#include <stdio.h>

static const double heights[4] = {1.412, 0.467, 0.283, 0.119};  // 20 table
static const double rates[4] = {28.9841, 30.0821, 28.4397, 15.0411};  // 21 table
static const double phases[4] = {112.6, 149.3, 91.8, 204.7};  // 22 table

static double tide(double hours, double mean) {
    double water = mean;  // 23
    for (int n = 0; n < 4; n++)  // 24
        water += heights[n] * cos((rates[n] * hours - phases[n]) * (M_PI / 180.0));  // 25
    if (water < -0.9)  // 26
        water = -0.9 + 0.3 * (water + 0.9);  // 26
    return water;
}

static double high_pass(double sample, double pole) {
    static double input = 0.0;  // 30 33 state
    static double output = 0.0;  // 31 32 state
    output = pole * (output + sample - input);  // 32
    input = sample;  // 33
    return output;
}

static double hamming(int n, int size) {
    return 0.54 - 0.46 * cos(2.0 * M_PI * ((double)n / (size - 1)));  // 35
}

static void transform(double *re, double *im, int size) {
    int mate = 0, bit;
    double keep, angle, c, s, tr, ti;
    for (int n = 0; n < size - 1; n++) {  // 41
        if (n < mate) {  // 42
            keep = re[mate];  // 43
            re[mate] = re[n];  // 44
            re[n] = keep;  // 45
        }
        bit = size / 2;  // 46
        while (bit <= mate) {  // 47
            mate -= bit;  // 48
            bit = bit / 2;  // 49
        }
        mate += bit;  // 51
    }
    for (int span = 1; span < size; span *= 2) {  // 52 64 65
        for (int start = 0; start < span; start++) {  // 53
            angle = -M_PI * start / span;  // 54
            c = cos(angle);  // 55
            s = sin(angle);  // 56
            for (int n = start; n < size; n += 2 * span) {  // 57
                tr = c * re[n + span] - s * im[n + span];  // 58
                ti = c * im[n + span] + s * re[n + span];  // 59
                re[n + span] = re[n] - tr;  // 60
                im[n + span] = im[n] - ti;  // 61
                re[n] += tr;  // 62
                im[n] += ti;  // 63
            }
        }
    }
}

int main(void) {
    static double re[40], im[40];
    double hours, power, phase, moment = 0;
    for (int n = 0; n < 16; n++) {  // 1
        hours = 1.5 * n + ((n + 1) / 4) * 0.07;  // 2
        re[n] = high_pass(tide(hours, 0.38), 0.72) * hamming(n, 16);  // 3
    }
    transform(re, im, 16);  // 5
    for (int line = 1; line < 6; line++) {  // 7
        power = re[line] * re[line] + im[line] * im[line];  // 8
        if (power > 2.0)  // 9
            moment += power * (line / 16.0);  // 9
        phase = atan2(im[line], re[line]);  // 10
        printf("%.10f %.10f\n", sqrt(power), phase);
    }
    printf("%.10f\n", moment);
    return 0;
}
