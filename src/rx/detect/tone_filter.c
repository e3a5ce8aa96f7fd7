#include "rx/detect/tone_filter.h"
#include "base/limits.h"
#include "rx/common/tones.h"

/*
 * A duplex modem has one of two channels, on either side of the middle of a telephone line's band.
 * The near modem's own may be 25 dB louder, and is shut out as the modem's channel filter would.
 */
#define LINE_MIDDLE_HZ 1450.0
#define CHANNEL_EDGE_BAUDS 1.4
#define CHANNEL_SKIRT_BAUDS 0.7
/* Only at such speeds do two channels fit a line, and yet lie within reach of each other. */
#define MIN_DUPLEX_BAUD 200.0
#define MAX_DUPLEX_BAUD 400.0

bool tone_filters_init(tuner *tuners, double rate_hz)
{
    const double skirt_hz = SKIRT_BAUDS * MIN_BAUD * (1 - 2 * SPEED_TOLERANCE);
    return tuner_init(&tuners[SPACE_TONE], rate_hz, skirt_hz) &&
           tuner_init(&tuners[MARK_TONE], rate_hz, skirt_hz);
}

void tone_filters_free(tuner *tuners)
{
    for (unsigned tone = 0; tone < TONES; tone++)
        tuner_free(&tuners[tone]);
}

void tone_filters_start(tuner *tuners, const double *tone_hz, double baud, double half_width_hz)
{
    const double middle_hz = middle_of(tone_hz);
    const bool is_duplex = baud > MIN_DUPLEX_BAUD && baud < MAX_DUPLEX_BAUD &&
                           has_low_modulation_index(tone_hz[MARK_TONE] - tone_hz[SPACE_TONE], baud);
    for (unsigned tone = 0; tone < TONES; tone++) {
        double low_hz = tone_hz[tone] - half_width_hz;
        double high_hz = tone_hz[tone] + half_width_hz;
        if (is_duplex && middle_hz > LINE_MIDDLE_HZ)
            low_hz = fmax(low_hz, middle_hz - CHANNEL_EDGE_BAUDS * baud);
        else if (is_duplex)
            high_hz = fmin(high_hz, middle_hz + CHANNEL_EDGE_BAUDS * baud);
        tuner_start_between(&tuners[tone], tone_hz[tone], low_hz, high_hz,
                            (is_duplex ? CHANNEL_SKIRT_BAUDS : SKIRT_BAUDS) * baud);
    }
}
