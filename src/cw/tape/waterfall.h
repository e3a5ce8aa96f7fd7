/*
 * The tape keyer's spectrogram: the last few seconds of audio as amplitudes, by time and pitch.
 *
 * Each bin is a filter about 60 Hz wide, as narrow as the fastest dots allow and wide enough for
 * chirp. Because the whole band is kept, the pitch and the level can be judged from what follows a
 * moment as well as from what preceded it, and so the first mark of a transmission is not lost.
 */
#ifndef CW_TAPE_WATERFALL_H
#define CW_TAPE_WATERFALL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "rtty/morse.h"

#define WATERFALL_WINDOW_S 0.024
#define WATERFALL_ROW_S 0.005 /* to the nearest sample */

enum {
    WATERFALL_ROWS = 800,
    /* The present row is this far behind the newest, and is judged by as many rows either side. */
    WATERFALL_REACH = 150
};

typedef struct waterfall waterfall;

/* Rows are counted from the present, and `last` is included. */
typedef struct {
    int first, last;
} row_span;

/* Calls `on_row` each time that the present moves on. `config` has been checked. */
waterfall *waterfall_create(const rtty_tape_config *config, void (*on_row)(void *context),
                            void *context);
void waterfall_push(waterfall *self, const float *frames, size_t frame_count);
/* Runs the present up to the end of the audio. */
void waterfall_finish(waterfall *self);
void waterfall_destroy(waterfall *self);

int64_t waterfall_present_ns(const waterfall *self);
/* The rows from `before` the present to `after` it, less any that hold no audio. */
row_span waterfall_span(const waterfall *self, int before, int after);
/* Copies a bin's amplitude in every `step`th row of `rows`, and returns the count. */
size_t waterfall_column(const waterfall *self, size_t bin, row_span rows, int step,
                        float *amplitudes);
/* Amplitudes by bin. */
const float *waterfall_present_row(const waterfall *self);
size_t waterfall_bins(const waterfall *self);
double waterfall_bin_hz(const waterfall *self);

/*
 * How much a bin's amplitude varies within reach of the present. Keying varies it; a carrier,
 * however strong, does so no more than noise does.
 */
double waterfall_variance(const waterfall *self, size_t bin);
/* Whether a bin varies no less than its neighbours, and so is not the skirt of another station. */
bool waterfall_is_peak(const waterfall *self, size_t bin);
/*
 * The peak with most variance from bin `lowest` to `highest`, or the middle bin if there is none.
 */
size_t waterfall_most_varied(const waterfall *self, size_t lowest, size_t highest);

#endif
