/* Measures the latest pairs of a lock for scrutiny, deciding them from the envelopes alone. */
#ifndef RX_FRAMING_SITOR_B_LOCK_SHAPES_H
#define RX_FRAMING_SITOR_B_LOCK_SHAPES_H

#include "rx/framing/pattern.h"
#include "rx/framing/sitor_b/pairing.h"

/* The lock must be no older than this many steps. */
enum { LOCK_SHAPES_WAIT_STEPS = 2 * PAIR_STEPS };

void lock_shapes(shape_run *out, const sitor_lock *lock, const envelopes *heard);

#endif
