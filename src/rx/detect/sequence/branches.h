/* Moves a row of paths over the baseband, each lane one step later than the lane before. */
#ifndef RX_DETECT_SEQUENCE_BRANCHES_H
#define RX_DETECT_SEQUENCE_BRANCHES_H

#include "rx/detect/sequence/baseband.h"
#include "rx/detect/sequence/paths.h"

/* One for each value of the last two bits. */
enum { STATES = 4 };

typedef struct {
    paths states[STATES];
    bool alive[STATES];
} survivors;

typedef struct {
    const baseband *heard;
    const model *params;
    float complex unit_turn, rest_turn;
    passage part;       /* of a unit, in every lane */
    passage lengths[2]; /* from no steps to a unit, one a lane */
} branches;

/* Keeps both pointers. Call again when the model has changed. */
void branches_prepare(branches *self, const baseband *heard, const model *params);

/* Moves the paths over one unit of a tone, which for lane 0 starts at `first`. */
void branch_over_unit(const branches *self, survivors *to, const survivors *from, unsigned tone,
                      int64_t first);

/*
 * Moves the paths over mark, each lane from its step in `since` up to step `first` + lane. After a
 * pause the space tone's phase is lost; on the clock it has turned by a known angle.
 */
void branch_over_rest(const branches *self, paths *to, const paths *from, const int64_t *since,
                      int64_t first, bool on_clock);

#endif
