/*
 * The signals that a band receiver is copying. Each has a slice, and a station's number that names
 * it in the events. All their events go out through one roster, in the order of those numbers.
 */
#ifndef BAND_STATIONS_H
#define BAND_STATIONS_H

#include "band/activity.h"
#include "band/band.h"
#include "band/slice.h"

typedef struct {
    slice *slice;    /* NULL if the number is free */
    double power;    /* of its stronger tone, held through fades and pauses */
    double copied_s; /* when it last gave a character */
} band_station;

/* Start from zeros, and set the first four. */
typedef struct {
    const settings *set;
    const channeliser *band;
    const activity *activity;
    roster on_air;

    size_t open_count;
    band_station each[BAND_MAX_STATIONS];
} station_table;

/* Gives out no more events. */
void stations_free(station_table *self);

/* Gives the signal a slice, closing the weakest if `most` are open. False means no memory. */
bool stations_open(station_table *self, const rtty_signal *found, size_t most);
/* Closes the weakest until no more than `most` are open. Each gives its last events. */
void stations_shed(station_table *self, size_t most);
void stations_close_all(station_table *self);

/* NULL if none is open. */
const band_station *stations_weakest(const station_table *self);
/* Whether an open slice would copy this signal already. */
bool stations_cover(const station_table *self, const rtty_signal *signal);

/* Claims on the roster the tones of each station that has lately given a character. */
void stations_claim(station_table *self);
/*
 * Gives out the events that the slices have kept, measures each station's power again, and closes
 * those that have long been idle. `turn_s` is the time since the last call.
 */
void stations_collect(station_table *self, double turn_s);

#endif
