/*
 * Keeps the work within what the machine can do, when the samples will not wait.
 *
 * It reckons how far the receiver has fallen behind from the time that each block took. If the
 * receiver is too far behind, it allows fewer signals. If there has long been time to spare, it
 * allows a few more.
 */
#ifndef SKIM_GOVERNOR_H
#define SKIM_GOVERNOR_H

#include <stddef.h>
#include <stdint.h>

#define GOVERNOR_NO_LIMIT SIZE_MAX

/* Starts as {GOVERNOR_NO_LIMIT}. */
typedef struct {
    size_t limit;
    double behind_s;
    double audio_s, busy_s; /* since the limit was last reviewed */
} governor;

/* `audio_s` of samples took `busy_s` with this many signals. Returns the limit from now on. */
size_t governor_take(governor *self, double audio_s, double busy_s, size_t signals);

#endif
