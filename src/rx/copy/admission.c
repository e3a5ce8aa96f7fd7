#include "rx/copy/admission.h"

#include <float.h>

#include "rx/common/demodulator.h"
#include "rx/common/tones.h"

/* The floor of the spectrum is measured this often. */
#define FLOOR_EVERY_S 5.0
/*
 * With the squelch above 1, a sender needs the lowest SNR that can be copied, plus SQUELCH_STEP_DB
 * for each step of the setting.
 */
#define WEAKEST_SNR_DB (-15.0)
#define SQUELCH_STEP_DB 3.0

bool admission_snr_is_stale(const admission *self, double heard_s)
{
    return heard_s > self->measured_s + FLOOR_EVERY_S;
}

void admission_measure_snr(admission *self, sender_levels sender)
{
    survey *band = &self->surveys[self->side];
    self->measured_s = sender.heard_s;
    if (!survey_floor_under(band, sender.signal->mark_hz, sender.signal->space_hz, &self->floor))
        return;
    const double power = sender.power / (self->set->config.diversity ? MAX_ANTENNAS : 1);
    self->snr_db = power_to_db(power / fmax(self->floor * SNR_BANDWIDTH_HZ, FLT_MIN));
}

static const char *refusal(admission *self, sender_levels sender)
{
    const double squelch = self->set->config.squelch;
    if (squelch > 1 && self->snr_db < WEAKEST_SNR_DB + SQUELCH_STEP_DB * (squelch - 1))
        return "too-weak";
    if (squelch == 0 ||
        settings_within_afc(self->set, sender.signal, TONE_SIGMAS * sender.error_hz))
        return NULL;
    self->report->nearby_mark_hz = sender.signal->mark_hz;
    self->report->nearby_space_hz = sender.signal->space_hz;
    return "beyond-afc";
}

const char *admission_judge(admission *self, sender_levels sender)
{
    const char *rule = refusal(self, sender);
    self->refused = rule != NULL;
    return rule;
}
