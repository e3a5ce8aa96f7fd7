/*
 * A KiwiSDR stamps each block of samples with the GPS time. Blocks that the network lost leave
 * nothing in the file but a jump in those stamps.
 */
#ifndef AUDIO_IQ_KIWI_H
#define AUDIO_IQ_KIWI_H

#include <stdbool.h>

enum { KIWI_STAMP_BYTES = 10 };

/* Starts as all zeros. */
typedef struct {
    double stamp_s, position_s; /* at the last stamp */
    bool is_steady;             /* two stamps have agreed, so a jump means something */
} kiwi_clock;

/*
 * Takes the body of a kiwi chunk that follows `position_s` of samples. Returns how far the stamps
 * have jumped at that point, forwards or back, or 0 if they have not.
 */
double kiwi_jump_s(kiwi_clock *self, const unsigned char *stamp, double position_s);

#endif
