/* How clean a transmitted signal is. */
#ifndef TESTS_SUPPORT_PURITY_H
#define TESTS_SUPPORT_PURITY_H

#include "support/hf_path.h"

/* The width between the outermost bins within `down_db` of the peak, by Welch's method. */
double occupied_width_hz(const recording *audio, double down_db);
/* A slowly changing tone's amplitude, by Teager's operator on two samples to each side. */
double amplitude_around(const float *sample);
/* How far the envelope strays from `level_db`, but for the ramps at the ends. */
double envelope_ripple_db(const recording *audio, double level_db);

#endif
