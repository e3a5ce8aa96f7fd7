/*
 * The last few seconds of one channel of audio, in one piece, addressed by sample number since
 * the start of the stream. Before the start lies silence.
 */
#ifndef DSP_HISTORY_H
#define DSP_HISTORY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    float *samples;
    size_t depth;  /* how many of the newest samples are always there */
    size_t spare;  /* room after them; when it is used up, they move back to the start */
    int64_t first; /* the number of samples[0] */
    int64_t end;   /* one past the newest */
} history;

/*
 * To save memory, `spare` may be the depth divided by this, at the cost of moving each sample this
 * many times.
 */
enum { HISTORY_THRIFTY_MOVES = 8 };

/* False means no memory. */
bool history_init(history *self, size_t depth, size_t spare);
/* At most `spare` samples at a time. */
void history_append(history *self, const float *samples, size_t count);
/* Starts the stream again. */
void history_clear(history *self);
void history_free(history *self);

static inline const float *history_at(const history *self, int64_t sample)
{
    return self->samples + (sample - self->first);
}

#endif
