/* Whether the operator wants a sender: by its tones, and by its SNR over the spectrum's floor. */
#ifndef RX_COPY_ADMISSION_H
#define RX_COPY_ADMISSION_H

#include "rx/common/settings.h"
#include "rx/common/survey.h"

typedef struct {
    const settings *set;
    const working_audio *audio;
    survey *surveys;     /* one for each side */
    rtty_report *report; /* gets the tones of a sender that is beyond the AFC */

    double snr_db;     /* of the latest sender; NAN before the first */
    double floor;      /* the noise in one hertz; 0 before the first sender */
    double measured_s; /* when the SNR was measured */
    size_t side;       /* that the channel listens to */
    bool refused;      /* the latest sender is not to be printed */
} admission;

/* What an envelope detector has measured of a sender. */
typedef struct {
    const rtty_signal *signal;

    double power;    /* of a unit on all antennas, less the noise */
    double error_hz; /* the standard deviation of its tones */
    double heard_s;  /* how far the channel has listened */
} sender_levels;

bool admission_snr_is_stale(const admission *self, double heard_s);
void admission_measure_snr(admission *self, sender_levels sender);
/*
 * Sets `refused`, using the SNR as last measured. Returns the rule that refuses the sender, or
 * NULL.
 */
const char *admission_judge(admission *self, sender_levels sender);

#endif
