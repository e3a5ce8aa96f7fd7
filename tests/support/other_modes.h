/*
 * Random signals of other modes than a teleprinter's, from which the receiver must print nothing.
 */
#ifndef TESTS_SUPPORT_OTHER_MODES_H
#define TESTS_SUPPORT_OTHER_MODES_H

#include "support/hf_path.h"

enum { OTHER_MODES = 17, OTHER_MODE_S = 30 };

const char *other_mode_name(size_t kind);
/* The kind that has this name, which must be one of them. */
size_t other_mode_named(const char *name);
/* Audio at 8 kHz, with an SNR of 0 to 30 dB. Half of the signals fade, and half pass an AGC. */
recording other_mode_record(size_t kind, dice *rng);

#endif
