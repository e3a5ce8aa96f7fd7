/* How strongly a framing's characters show a radioteletype signal, and what they show of it. */
#ifndef RX_FINDER_EVIDENCE_H
#define RX_FINDER_EVIDENCE_H

#include "rx/finder/framing.h"

/* Scores are logarithms of likelihood ratios, in nats. */
typedef struct {
    size_t first, count; /* the run of characters that they are for */
    bool amid_other;     /* something that is not start-stop came just before or after it */
    double over_noise;   /* against the noise floor alone */
    double over_hiss;    /* against both tones full of noise, as behind a narrow filter */
    double over_keying;  /* against the framing's rival */
    double whole_over_hiss, whole_over_keying; /* the same for all of the sounding */
    rtty_tones keyed;
    double snr_db;
} evidence;

/* The framing must hold both its accounts of the sounding, read with its own mark. */
evidence evidence_weigh(const framing *read, const sounding *heard, unsigned bits);

/* How far above each of the sounding's tones the signal's lies, from the phase within units. */
void evidence_mistuning(const framing *read, const sounding *heard, unsigned bits,
                        double *error_hz);

/* The usual time from start to start, less the start and bits; 0 if there is none. */
double evidence_stop_units(const framing *read, const evidence *found, unsigned bits);

#endif
