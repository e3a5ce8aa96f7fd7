#include "rx/suspects.h"

#include "code/nominal.h"
#include "code/signal.h"

bool suspects_init(suspects *self, const settings *set, const working_audio *audio,
                   dispatcher *source)
{
    *self = (suspects){.set = set, .audio = audio, .dispatcher = source};
    return crosstalk_init(&self->meter, audio->rate_hz);
}

void suspects_free(suspects *self)
{
    crosstalk_free(&self->meter);
}

frequency suspects_frequency_of(const suspects *self, size_t station)
{
    const channel *own = dispatcher_channel(self->dispatcher, station);
    const admission *gate = &own->copier.admission;
    frequency heard = {own->status->seen.signal, false, gate->side, gate->floor, gate->snr_db};
    /* A channel keeps the speed that suited its first sender, which may be a step off the rest. */
    heard.signal.baud = nominal_signal(&heard.signal, &self->set->told).baud;
    return heard;
}

/* Peaks show a shift and a polarity only roughly, so any that were told are used instead. */
static frequency frequency_of_pair(const settings *set, const candidate *pair, size_t side)
{
    frequency heard = {settings_usual_signal(set), true, side, 0, NAN};
    const double shift_hz = settings_tell_tones(set)  ? set->told.space_hz - set->told.mark_hz
                            : set->told.shift_hz != 0 ? set->told.shift_hz
                                                      : candidate_shift_hz(pair);
    heard.signal.mark_hz = middle_of(pair->tone_hz) - shift_hz / 2;
    heard.signal.space_hz = heard.signal.mark_hz + shift_hz;
    signal_derive_tones(&heard.signal);
    return heard;
}

/* When only one signal is copied and its copy is sure, nothing that lies under it is wanted. */
size_t suspects_list(const suspects *self, frequency *out)
{
    size_t count = 0;
    for (size_t i = 0; i < dispatcher_channel_count(self->dispatcher); i++) {
        const channel *each = dispatcher_channel(self->dispatcher, i);
        if (!self->set->config.all && channel_is_sure(each))
            return 0;
        if (each->open)
            out[count++] = suspects_frequency_of(self, i);
    }
    candidate pair;
    size_t side;
    if (dispatcher_unexplained(self->dispatcher, &pair, &side))
        out[count++] = frequency_of_pair(self->set, &pair, side);
    return count;
}

air_state suspects_listen_to(suspects *self, const frequency *heard, double length_s)
{
    const rtty_signal *signal = &heard->signal;
    if (self->set->config.only != RTTY_TONES_BOTH || !crosstalk_can_measure(signal))
        return AIR_CLEAR;
    const crosstalk measured =
        crosstalk_measure(&self->meter, &self->audio->side[heard->side], signal, length_s);
    /*
     * Measuring the floor costs more than the crosstalk, so it is done only to confirm crosstalk.
     */
    double floor = heard->floor;
    if (crosstalk_is_heard(measured, floor) &&
        !survey_floor_under(&dispatcher_surveys(self->dispatcher)[heard->side], signal->mark_hz,
                            signal->space_hz, &floor))
        return AIR_CLEAR;
    return crosstalk_is_heard(measured, floor)   ? AIR_CONTESTED
           : crosstalk_is_quiet(measured, floor) ? AIR_QUIET
                                                 : AIR_CLEAR;
}
