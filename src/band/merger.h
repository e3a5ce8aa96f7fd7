/*
 * Merges the slices' events into one stream. A sender that lies between two slices is heard by
 * both, and a new slice may replay what an old one has copied. The first to give out a transmission
 * keeps it, and any other copy is dropped.
 */
#ifndef BAND_MERGER_H
#define BAND_MERGER_H

#include "band/band.h"
#include "band/slice.h"

/* More overs than a replay can reach back over. */
enum { KEPT_OVERS = 8 };

typedef struct {
    double lowest_hz, highest_hz; /* between which its mark has drifted */
    double shift_hz;              /* space less mark */
    double first_s, last_s;       /* the starts of the characters that were given out */
} copied_over;

typedef struct {
    copied_over overs[KEPT_OVERS]; /* the newest first */
    size_t count;
    bool is_on;   /* the newest has had its START, and no END */
    bool resumes; /* what its next START is to say */
} station_record;

typedef struct {
    void (*on_event)(void *context, const rtty_event *event);
    void *context;
    unsigned used; /* stations from this one up have no overs */
    station_record stations[BAND_MAX_STATIONS];
} merger;

/* Gives out the events that a slice has kept, as those of a station. True if any was new text. */
bool merger_collect(merger *self, unsigned station, slice *from);

#endif
