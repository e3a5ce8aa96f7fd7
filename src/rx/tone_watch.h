/*
 * Decides when and where to look for a carrier or Morse on a signal, and has the dispatcher listen
 * again once one has been taken out. While one signal is being copied surely, it does nothing.
 */
#ifndef RX_TONE_WATCH_H
#define RX_TONE_WATCH_H

#include "rx/cancel/tone_canceller.h"
#include "rx/suspects.h"

typedef struct {
    tone_canceller *canceller;
    suspects *suspects;
    /* The rest start as zeros. */
    double next_look_s;
    bool has_found; /* a tone has been found, but is not yet cancelled in the newest audio */
    double found_s;
    size_t side;
    cancelled_tone found;
} tone_watch;

/* The canceller's audio has grown, and the dispatcher is about to listen to it. */
void tone_watch_advance(tone_watch *self);

#endif
