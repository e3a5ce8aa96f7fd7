/*
 * What a channel does with SITOR-B, where start-stop has its intake and arbiter: it keeps a
 * reader on the tracker's lock, and prints what that reads.
 */
#ifndef RX_FRAMING_SITOR_B_BROADCAST_H
#define RX_FRAMING_SITOR_B_BROADCAST_H

#include "rx/common/front_end.h"
#include "rx/copy/copier.h"
#include "rx/framing/sitor_b/reader.h"
#include "rx/framing/tracker.h"

typedef struct {
    sitor_reader *reader; /* NULL if the settings rule SITOR-B out */
    const working_audio *audio;
    bool reading;
    double locked_s; /* the end of the last lock that was read */
    double read_s;   /* no DX slot before this is to be printed */
} broadcast;

/* Keeps the audio. False means no memory. */
bool broadcast_init(broadcast *self, const settings *set, const working_audio *audio);
void broadcast_free(broadcast *self);

void broadcast_start(broadcast *self, double from_s);
/* Whether the tracker has a new lock that is ready to be read. */
bool broadcast_is_due(const broadcast *self, const tracker *front, double heard_s);
/* Prints as far as that lock, and keeps `signal`'s tones and speed up to date. */
void broadcast_read(broadcast *self, tracker *front, const history *sides, rtty_signal *signal,
                    copier *out);

#endif
