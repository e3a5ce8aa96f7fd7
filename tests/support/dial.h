/* The tuning of the radio, which moves every tone of a wave alike and never breaks its phase. */
#ifndef TESTS_SUPPORT_DIAL_H
#define TESTS_SUPPORT_DIAL_H

#include "support/hf_path.h"

/*
 * After each `every_s` the dial goes to the next of `offsets_hz`, round and round, and takes
 * `turning_s` to get there; 0 is a synthesiser's step. It starts at the first.
 */
void dial_turn(radio_wave *wave, const double *offsets_hz, size_t offset_count, double every_s,
               double turning_s);
/* A steady drift from 0, which turns back at `reach_hz` either way. That may be INFINITY. */
void dial_drift(radio_wave *wave, double hz_per_s, double reach_hz);

#endif
