#include "rx/framing/classic/rectifier.h"

tone_levels rectify(phasors filtered)
{
    tone_levels mean;
    for (int tone = 0; tone < TONES; tone++)
        mean.of[tone] = (float)M_2_PI * sqrtf(tone_power(filtered, tone));
    return mean;
}
