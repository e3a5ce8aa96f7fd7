/* How strongly a framing's characters show a radioteletype signal, and what they show of it. */
#ifndef RX_FINDER_EVIDENCE_H
#define RX_FINDER_EVIDENCE_H

#include "rx/finder/framing.h"

typedef struct {
    size_t count;      /* of characters */
    size_t variety;    /* how many different ones */
    size_t on_clock;   /* of the gaps between them, those of the usual length */
    size_t pauses;     /* those that are a character or more of idle */
    size_t breaks;     /* and those in which the signal went off */
    double stop_units; /* the usual length, less the start and bits; 0 if there is none */
    double lead_units; /* of mark before the first */
    rtty_tones keyed;
    double power, snr_db;
    bool faint; /* single units are in doubt */

    /* Logarithms of likelihood ratios, in nats. */
    double over_noise;  /* against the noise floor alone */
    double over_hiss;   /* against tones full of noise, as behind a narrow filter */
    double over_keying; /* against the framing's rival */

    /* As shares of a tone's power, beyond what noise explains. Both are near 0 for clean FSK. */
    double overlap;    /* what is heard of a tone while it should be off */
    double unevenness; /* the variance of its power while it is on */
} evidence;

/* The framing must hold both its accounts of the sounding, read with the sounding's own mark. */
evidence evidence_weigh(const framing *read, const sounding *heard, unsigned bits);

/* The step at which start-stop takes over from some other keying; 0 if there was none before it. */
int evidence_onset(const framing *read);

/* How far above each of the sounding's tones the signal's lies, from the phase within units. */
void evidence_mistuning(const framing *read, const sounding *heard, unsigned bits,
                        double *error_hz);

#endif
