#include "rx/framing/start_stop/replay.h"

/* A peak of the spectrum lies within this of its tone, or within an offset if that is more. */
#define PEAK_ERROR_HZ 30.0

void replay_listen(trial *self, double baud)
{
    const double reach_hz = fmax(self->terms.narrow ? 0 : PEAK_ERROR_HZ, baud / OFFSETS_A_BAUD);
    envelopes_start(&self->heard, self->pair.tone_hz, baud, self->set->config.only,
                    self->terms.from_s);
    envelopes_limit(&self->heard, -reach_hz, reach_hz);
}

void replay_start(trial *self, const format *formats, size_t count)
{
    const rtty_tones only = self->set->config.only;
    replay_listen(self, formats->baud);
    for (size_t i = 0; i < count; i++)
        frame_search_start(&self->searches[i],
                           (frame_format){.mark = formats[i].mark,
                                          .bits = formats[i].bits,
                                          .two_tones = only == RTTY_TONES_BOTH,
                                          .bursts = formats[i].bursts,
                                          .data = settings_expect_data(self->set),
                                          .squelched = true});
}

bool replay_advance(trial *self, size_t count)
{
    enum { SHARED_WORK = 4 }; /* what the envelopes cost, in searches */
    if (!envelopes_advance(&self->heard, self->terms.audio, self->terms.audio->end))
        return false;
    for (size_t i = 0; i < count; i++)
        frame_search_advance(&self->searches[i], &self->heard.metric, &self->heard.rivals);
    self->work += GRID_STEPS * (count + SHARED_WORK);
    return true;
}
