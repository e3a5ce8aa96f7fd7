/*
 * A voice on single sideband, by the source-filter model: pulses of gliding pitch, or breath, ring
 * in three formants that move from syllable to syllable.
 */
#ifndef TESTS_SUPPORT_SPEECH_H
#define TESTS_SUPPORT_SPEECH_H

#include "support/hf_path.h"

/* Talks for the whole recording. The mean power is in dB over that of a signal. */
void add_speech(recording *audio, double level_db, dice *rng);

#endif
