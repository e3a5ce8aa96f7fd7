/*
 * A sound card's stream with a queue of frames between its callback and one other thread. The
 * callback never waits: each side moves only its own count, and the counts never wrap.
 */
#ifndef AUDIO_CARD_QUEUE_H
#define AUDIO_CARD_QUEUE_H

#include <stdatomic.h>
#include <stddef.h>
#include <stdint.h>

#include "audio/audio.h"
#include "audio/card/stream.h"

/* How often the other thread looks at the queue while it waits. */
#define CARD_POLL_S 0.005

typedef struct {
    card_stream card;
    float *frames;
    size_t capacity;
    _Atomic uint64_t put, taken;
    _Atomic uint64_t clock; /* frames that the card has handled, counted by the callback */
    _Atomic uint64_t gaps;  /* overruns or underruns, counted by the callback */

    uint64_t clock_seen;
    double seen_at_s;
    double stalled_s;
} card_queue;

/* Opens and starts the card, with room for `queue_s`. The callback is given `context`. */
bool card_queue_open(card_queue *queue, const audio_spec *spec, card_direction direction,
                     double queue_s, PaStreamCallback *callback, void *context, rtty_error *error);
size_t card_queue_count(const card_queue *queue);
/* These two return how many frames they could move. Taking to NULL discards. */
size_t card_queue_put(card_queue *queue, const float *frames, size_t count);
size_t card_queue_take(card_queue *queue, float *frames, size_t count);
/* False once the card has stopped, as when it is unplugged. Call it while waiting. */
bool card_queue_check(card_queue *queue, rtty_error *error);
void card_queue_close(card_queue *queue);

#endif
