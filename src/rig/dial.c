#include "rig/dial.h"

#include <math.h>
#include <string.h>

dial_sideband dial_sideband_of(const radio_dial *dial)
{
    /* A radio's own RTTY mode listens on the lower sideband, and its reverse on the upper. */
    if (strstr(dial->mode, "LSB") || strcmp(dial->mode, "RTTY") == 0)
        return LOWER_SIDEBAND;
    return strstr(dial->mode, "USB") || strstr(dial->mode, "RTTY") ? UPPER_SIDEBAND : NO_SIDEBAND;
}

double dial_mark_hz(const radio_dial *dial, double tone_hz, double other_tone_hz)
{
    /* In RTTY the dial shows the mark itself, and in FM the tones do not move the signal. */
    const bool needs_no_offset = strstr(dial->mode, "RTTY") || strstr(dial->mode, "FM");
    if (dial->hz == 0 || needs_no_offset)
        return dial->hz;
    return dial_sideband_of(dial) == LOWER_SIDEBAND ? dial->hz - fmin(tone_hz, other_tone_hz)
                                                    : dial->hz + fmax(tone_hz, other_tone_hz);
}

bool dial_is_blank(const radio_dial *dial)
{
    return dial->hz == 0 && !*dial->mode;
}

void dial_update(radio_dial *dial, const radio_dial *known)
{
    if (known->hz > 0)
        dial->hz = known->hz;
    if (*known->mode)
        memcpy(dial->mode, known->mode, sizeof dial->mode);
}
