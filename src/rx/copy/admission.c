#include "rx/copy/admission.h"

#include <float.h>

/* The floor of the spectrum is measured over this long, and this often. */
#define FLOOR_S 1.0
#define FLOOR_EVERY_S 5.0
/* Each step of the squelch above 1 asks for this much more SNR than the least that copies. */
#define WEAKEST_SNR_DB (-15.0)
#define SQUELCH_STEP_DB 3.0
/* A sender is beyond the AFC range only if it is by more than noise explains. */
#define BEYOND_SIGMAS 4.0

bool admission_snr_is_stale(const channel *self)
{
    return channel_heard_s(self) > self->measured_s + FLOOR_EVERY_S;
}

void admission_measure_snr(channel *self, const sender_estimate *sender)
{
    survey *band = &self->surveys[self->seen.side];
    self->measured_s = channel_heard_s(self);
    if (!survey_average(band, working_audio_s(self->audio) - FLOOR_S))
        return;
    const double floor = (survey_floor(band, sender->tone_hz[MARK_TONE]) +
                          survey_floor(band, sender->tone_hz[SPACE_TONE])) /
                         TONES;
    const double power = sender->power / self->tracker.heard.bank.antennas;
    self->copier.floor_snr_db = power_to_db(power / fmax(floor * SNR_BANDWIDTH_HZ, FLT_MIN));
}

/* A sender that is only too far off is worth a note. */
static bool is_wanted(channel *self, const sender_estimate *sender)
{
    const double squelch = self->set->config.squelch;
    if (squelch > 1 && self->copier.floor_snr_db < WEAKEST_SNR_DB + SQUELCH_STEP_DB * (squelch - 1))
        return false;
    if (squelch == 0 ||
        settings_within_afc(self->set, &self->seen.signal, BEYOND_SIGMAS * sender->error_hz))
        return true;
    self->report->nearby_mark_hz = sender->tone_hz[MARK_TONE];
    self->report->nearby_space_hz = sender->tone_hz[SPACE_TONE];
    return false;
}

void admission_judge(channel *self, const sender_estimate *sender)
{
    admission_measure_snr(self, sender);
    self->refused = !is_wanted(self, sender);
}
