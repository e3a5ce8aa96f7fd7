/*
 * One character, tried at a row of start times: the start, each bit both ways, and the stop.
 *
 * Paths that agree in their last two bits are merged, which keeps the cost the same for every bit
 * of any code. A state whose every lane has fallen far behind is dropped, so a clear signal costs
 * a quarter of what a faint one does.
 */
#ifndef RX_DETECT_SEQUENCE_TRELLIS_H
#define RX_DETECT_SEQUENCE_TRELLIS_H

#include "rx/detect/sequence/branches.h"
#include "rx/detect/sequence/rough_metric.h"

typedef struct {
    const branches *branch;
    const rough_metric *rough;
    int64_t first; /* the start time of lane 0 */
    float beam;
} trellis;

/*
 * Overwrites `entries`, which are at their start times. Each state of `ends` is left either alive
 * or with impossible scores.
 */
void trellis_run(const trellis *self, survivors *entries, survivors *ends);

#endif
