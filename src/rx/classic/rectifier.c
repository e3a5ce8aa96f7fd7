#include "rx/classic/rectifier.h"

tone_levels rectify(const phasors *filtered)
{
    tone_levels mean;
    for (int tone = 0; tone < TONES; tone++) {
        const float re = filtered->re[tone];
        const float im = filtered->im[tone];
        mean.of[tone] = (float)M_2_PI * sqrtf(re * re + im * im);
    }
    return mean;
}
