/*
 * Takes static crashes out of audio before any narrow filter can stretch them.
 *
 * Audio is judged in cells of about a millisecond. A cell that is both much louder than its
 * surroundings and broad in spectrum is turned down in proportion to its power, which is the best
 * weight for a sample of known noise. So is a burst of a few milliseconds, which is all that a
 * narrow filter leaves of a crash. A tone that lasts is never blanked, however suddenly it starts.
 */
#ifndef DSP_BLANKER_H
#define DSP_BLANKER_H

#include <stddef.h>

/* A block is several times as long as a crash, so that its median cell is a quiet one. */
enum { BLANKER_BLOCK_CELLS = 32 };

typedef struct blanker blanker;

/* NULL means no memory. */
blanker *blanker_create(size_t cell_samples);
/*
 * Takes a block, and returns the previous block with its crashes removed. The first call returns
 * NULL.
 */
float *blanker_run(blanker *self, const float *block);
/* Starts afresh. */
void blanker_reset(blanker *self);
void blanker_destroy(blanker *self);

#endif
