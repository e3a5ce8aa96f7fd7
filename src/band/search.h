/*
 * The search of a band for signals: which peaks are worth a scout, and which of the signals that
 * the scouts find are to be copied. Both depend on the choice of all, the strongest or a named one,
 * and on how many may be copied at once.
 */
#ifndef BAND_SEARCH_H
#define BAND_SEARCH_H

#include "band/stations.h"

enum { MAX_PROBES = 128 };

/* A peak for a scout to try, and what it found there. */
typedef struct {
    band_peak peak;
    bool has_signal;
    rtty_signal found;
} probe;

/* Start from zeros, and set the first four. */
typedef struct {
    const band_config *config;
    activity *activity;
    station_table *stations;
    size_t most; /* signals that may be copied at once */

    band_losses losses;
    bool awaits_mark; /* a peak at the named frequency may yet prove to be a mark */
    size_t probe_count;
    probe probes[MAX_PROBES];
} band_search;

/* Chooses this turn's probes from the peaks, which have the strongest first. */
void search_choose(band_search *self, const band_peak *peaks, size_t count);
/*
 * The same once the input has ended, when no peak can wait for a later turn. It takes as many as
 * fit, so if that is MAX_PROBES, call it again with the rest.
 */
void search_choose_last(band_search *self, const band_peak *peaks, size_t count);
/* After the scouts have run: opens a station for each signal that is wanted. */
void search_admit(band_search *self);

#endif
