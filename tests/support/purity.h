/* How clean a transmitted signal is. */
#ifndef TESTS_SUPPORT_PURITY_H
#define TESTS_SUPPORT_PURITY_H

#include "support/hf_path.h"

/* Between the outermost bins that come within `down_db` of the peak, by Welch's method. */
double occupied_width_hz(const recording *audio, double down_db);
/* Of one tone, from two samples each side, by Teager's operator. Exact if it changes slowly. */
double amplitude_around(const float *sample);
/* How far the envelope strays from `level_db`, but for the ramps at the ends. */
double envelope_ripple_db(const recording *audio, double level_db);

#endif
