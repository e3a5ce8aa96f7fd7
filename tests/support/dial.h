/* The tuning of the radio, which moves every tone of a wave alike and never breaks its phase. */
#ifndef TESTS_SUPPORT_DIAL_H
#define TESTS_SUPPORT_DIAL_H

#include "support/hf_path.h"

/*
 * The dial starts at the first of `offsets_hz`. After each `every_s` it moves to the next, and from
 * the last back to the first. A move takes `turning_s`, which is 0 for a synthesiser's step.
 */
void dial_turn(radio_wave *wave, const double *offsets_hz, size_t offset_count, double every_s,
               double turning_s);
/* A steady drift from 0, which turns back at `reach_hz` either way; that may be INFINITY. */
void dial_drift(radio_wave *wave, double hz_per_s, double reach_hz);

#endif
