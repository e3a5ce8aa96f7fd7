/* How the frequencies in a source's samples lie on the air. */
#ifndef AUDIO_RADIO_SCALE_H
#define AUDIO_RADIO_SCALE_H

#include <stdbool.h>

/* All zeros is audio of which nothing is known. */
typedef struct {
    bool is_known;    /* always, for I/Q: with no centre its offsets stand as they are */
    bool is_inverted; /* lower sideband */
    double origin_hz; /* the centre of I/Q, or the dial of a receiver */
} radio_scale;

/* `tone_hz` is an audio tone, or an offset from the centre of I/Q. */
static inline double radio_hz_of(const radio_scale *scale, double tone_hz)
{
    return scale->origin_hz + (scale->is_inverted ? -tone_hz : tone_hz);
}

static inline double tone_hz_of(const radio_scale *scale, double radio_hz)
{
    return scale->is_inverted ? scale->origin_hz - radio_hz : radio_hz - scale->origin_hz;
}

#endif
