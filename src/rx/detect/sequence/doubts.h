/*
 * The soft output of the search, as in Hagenauer's soft-output Viterbi algorithm: for each bit of a
 * character, the least margin by which its path has beaten one that read the bit otherwise.
 *
 * Paths are copied at every unit, so all the margins share one word, four bits to each. They are
 * kept as square roots, which is finest where a bit is in doubt. A word of 0 has met no rival.
 */
#ifndef RX_DETECT_SEQUENCE_DOUBTS_H
#define RX_DETECT_SEQUENCE_DOUBTS_H

#include <math.h>

#include "dsp/vector.h"
#include "rtty/receiver.h"

/* A merge settles the bit before the last two, so those of the longest code need no place. */
enum { DOUBT_WIDTH = 4, MAX_DOUBT = (1 << DOUBT_WIDTH) - 1, DOUBTED_BITS = RTTY_MAX_BITS - 2 };
/* This makes the widest margin 25 nats, which is as good as certain. */
#define DOUBT_STEPS_A_ROOT_NAT 3.0F

/* A rival that differs in the bits of `differing` has lost by `margin`. */
KERNEL uint32_t doubts_raise(uint32_t doubts, uint32_t differing, float margin)
{
    const float steps = smaller(DOUBT_STEPS_A_ROOT_NAT * sqrtf(margin) + 0.5F, MAX_DOUBT);
    const int32_t doubt = MAX_DOUBT - (int32_t)steps;
    uint32_t raised = 0;
#pragma GCC unroll 8
    for (unsigned bit = 0; bit < DOUBTED_BITS; bit++) {
        const int32_t held = (int32_t)(doubts >> DOUBT_WIDTH * bit & MAX_DOUBT);
        const int32_t offered = doubt & -(int32_t)(differing >> bit & 1);
        raised |= (uint32_t)(offered > held ? offered : held) << DOUBT_WIDTH * bit;
    }
    return raised;
}

static inline float doubts_margin(uint32_t doubts, unsigned bit)
{
    const uint32_t doubt = bit < DOUBTED_BITS ? doubts >> DOUBT_WIDTH * bit & MAX_DOUBT : 0;
    const float root = (float)(MAX_DOUBT - doubt) / DOUBT_STEPS_A_ROOT_NAT;
    return root * root;
}

#endif
