/*
 * Undoes the sudden drops of a radio's AGC.
 *
 * When a crash of static or a strong neighbour drives the AGC, the wanted signal may fall by 30 dB
 * in the middle of a unit. The noise falls with it, and that tells such a drop from a fade. So when
 * both the floor of the spectrum and what stood above it have fallen, the gain is raised to match,
 * and it is given back as the floor returns. Steady audio is left exactly as it is.
 */
#ifndef DSP_LEVELLER_H
#define DSP_LEVELLER_H

#include <stddef.h>

typedef struct leveller leveller;

/* A block is about 32 ms, and a multiple of 8 samples. NULL means no memory. */
leveller *leveller_create(size_t block_samples);
/*
 * Takes a block of audio. Unless `previous` is NULL, it holds the block before, which is levelled
 * in place.
 */
void leveller_run(leveller *self, const float *block, float *previous);
/* Starts afresh. */
void leveller_reset(leveller *self);
void leveller_destroy(leveller *self);

#endif
