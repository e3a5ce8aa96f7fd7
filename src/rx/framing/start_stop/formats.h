/* The speeds, lengths of character and polarities that are in use, and how likely each is. */
#ifndef RX_FRAMING_START_STOP_FORMATS_H
#define RX_FRAMING_START_STOP_FORMATS_H

#include "code/nominal.h"
#include "rx/common/settings.h"
#include "rx/framing/trial.h"

typedef struct {
    double baud;
    unsigned bits;
    unsigned mark;     /* the candidate's tone that is mark */
    double prior_cost; /* how rare such a format is, in nats */
    double merit;      /* what it scored in a trial, less its prior cost */
    const rx_mode *mode;
} format;

enum { MAX_FORMATS_A_SPEED = 6 };

/* The formats at one of the speeds that the settings and the tones leave open. Returns how many. */
size_t formats_at_speed(const settings *set, const candidate *pair, size_t speed, format *out);
/* Finds the one format that `lead` names. False if it names no one format. */
bool formats_find(const settings *set, const candidate *pair, leading_format lead, format *out);

/*
 * Sets the code and the parity of a sighting, from the length of its characters. Eight bits may be
 * seven and a parity bit, or seven and the first unit of a longer stop.
 */
void formats_name_code(sighting *seen, unsigned bits);

#endif
