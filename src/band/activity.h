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
    bool is_due;
} band_peak;

/* Keeps the pointer. Only peaks from `low_hz` to `high_hz` count. NULL means no memory. */
activity *activity_create(const band_spectra *spectra, double low_hz, double high_hz);
void activity_destroy(activity *self);

/* Takes in the newest frame. */
void activity_add(activity *self);
/* The peaks that are not claimed, the strongest first. They last until the next call. */
const band_peak *activity_peaks(activity *self, const roster *on_air, size_t *count);
/* At the strongest point near a tone, in the units of a peak's. */
double activity_power(const activity *self, double hz);

/* Nothing was found at this peak. */
void activity_refuse(activity *self, const band_peak *tried);

#endif
