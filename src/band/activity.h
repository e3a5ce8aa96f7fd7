/*
 * Where a band has peaks that are worth a scout's time. It holds the mean spectrum of the last
 * second or so, and lets a frequency rest for longer each time that nothing was found there.
 */
#ifndef BAND_ACTIVITY_H
#define BAND_ACTIVITY_H

#include "dsp/channeliser.h"
#include "rx/common/roster.h"

typedef struct activity activity;

typedef struct {
    double hz;
    double power;
    double tried_s; /* for how long it has been tried in vain */
    bool is_due;    /* it has rested for long enough to be tried again */
} band_peak;

/* Keeps the pointer. Only peaks from `low_hz` to `high_hz` count. NULL means no memory. */
activity *activity_create(const band_spectra *spectra, double low_hz, double high_hz);
void activity_destroy(activity *self);

/* Takes in the newest frame. */
void activity_add(activity *self);
/* The peaks that are not claimed, the strongest first. They last until the next call. */
const band_peak *activity_peaks(activity *self, const roster *on_air, size_t *count);
/* The power at the strongest point near either of a signal's tones, on the scale of the peaks. */
double activity_power(const activity *self, const rtty_signal *signal);

/* Nothing that is wanted was found at this peak, so it is to rest. */
void activity_refuse(activity *self, const band_peak *tried);

#endif
