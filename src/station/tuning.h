/*
 * Where the station listens and where it sends: a preset, which can be moved and reversed
 * separately for each direction. This is a plain value, which station_retune() checks and puts into
 * effect.
 */
#ifndef STATION_TUNING_H
#define STATION_TUNING_H

#include "rtty/signal.h"

typedef struct {
    double offset_hz; /* from the preset's tones */
    bool reversed;
} tuning_side;

typedef struct {
    rtty_signal first; /* as the options gave it, but not reversed */
    size_t preset;
    tuning_side receive, transmit;
    bool netting;         /* transmit at net_offset_hz instead */
    double net_offset_hz; /* of the signal last copied, or else of the receiver */
} tuning;

enum { TUNING_PRESETS = 6 };

/* `signal` has every field filled in. */
tuning tuning_of(const rtty_signal *signal, bool netting);
rtty_signal tuning_received(const tuning *self);
rtty_signal tuning_sent(const tuning *self);
const char *tuning_preset_name(const tuning *self);
/* How far the middle of `signal` lies above that of the preset, to the nearest hertz. */
double tuning_offset_hz(const tuning *self, const rtty_signal *signal);

void tuning_move_receiver(tuning *self, double offset_hz);
/* Both directions go to that preset's own tones, and stay reversed if they were. */
void tuning_next_preset(tuning *self);

static inline double centre_hz_of(const rtty_signal *signal)
{
    return (signal->mark_hz + signal->space_hz) / 2;
}

static inline bool same_tones(const rtty_signal *a, const rtty_signal *b)
{
    return a->mark_hz == b->mark_hz && a->space_hz == b->space_hz;
}

static inline bool mark_is_higher(const rtty_signal *signal)
{
    return signal->mark_hz > signal->space_hz;
}

#endif
