/*
 * Lowers a sample rate by a whole factor. Output n is centred on input n * factor, so the filter
 * shifts nothing in time; it only holds back the last few milliseconds until more arrives.
 */
#ifndef DSP_DECIMATOR_H
#define DSP_DECIMATOR_H

#include <stddef.h>

typedef struct decimator decimator;

/* The largest factor that leaves room for 0 to `top_hz`, and a rate of about 8 kHz or more. */
size_t decimator_factor(double rate_hz, double top_hz);

/*
 * Keeps 0 to `top_hz` free of aliases, and level up to `flat_hz`. A droop between the two costs no
 * SNR, and saves many taps. NULL means no memory.
 */
decimator *decimator_create(double rate_hz, size_t factor, double flat_hz, double top_hz);
/*
 * Widens the band that is kept, with no shift in time. decimator_factor() for the new band must be
 * at least the present factor. Does nothing if the band is already kept.
 */
void decimator_widen(decimator *self, double flat_hz, double top_hz);
/* Starts the stream again. */
void decimator_reset(decimator *self);
/* Returns how many samples it wrote: at most count / factor, rounded up. */
size_t decimator_run(decimator *self, const float *in, size_t count, float *out);
void decimator_destroy(decimator *self);

#endif
