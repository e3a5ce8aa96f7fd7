/* Where a radio is tuned, and what that means for a pair of audio tones. */
#ifndef RIG_DIAL_H
#define RIG_DIAL_H

#include <stdbool.h>

enum { DIAL_MODE_BYTES = 20 };

typedef struct {
    double hz;                  /* 0 if not known */
    char mode[DIAL_MODE_BYTES]; /* as Hamlib names it, such as PKTUSB; empty if not known */
} radio_dial;

/* FM and AM have no sideband to choose, and radios disagree about that of CW. */
typedef enum { NO_SIDEBAND, LOWER_SIDEBAND, UPPER_SIDEBAND } dial_sideband;

dial_sideband dial_sideband_of(const radio_dial *dial);
/*
 * The radio frequency of whichever tone is higher on the air, which by custom is mark. 0 if the
 * dial is not known.
 */
double dial_mark_hz(const radio_dial *dial, double tone_hz, double other_tone_hz);

bool dial_is_blank(const radio_dial *dial);
/* Copies the fields of `known` that are known, and leaves the others as they are. */
void dial_update(radio_dial *dial, const radio_dial *known);

#endif
