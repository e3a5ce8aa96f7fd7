#include "rx/framing/start_stop/replay.h"

void replay_start(trial *self, const format *formats, size_t count)
{
    const rtty_tones only = self->set->config.only;
    trial_listen(&self->heard, &self->pair, &self->terms, formats->baud, only);
    self->heard.bank.wide = self->in_flutter;
    for (size_t i = 0; i < count; i++)
        frame_search_start(&self->searches[i], (frame_format){.mark = formats[i].mark,
                                                              .bits = formats[i].bits,
                                                              .two_tones = only == RTTY_TONES_BOTH,
                                                              .squelched = true,
                                                              .prior = formats[i].mode->keying});
}

bool replay_advance(trial *self, size_t count)
{
    if (!envelopes_advance(&self->heard, self->terms.audio, self->terms.audio->end))
        return false;
    for (size_t i = 0; i < count; i++)
        frame_search_advance(&self->searches[i], &self->heard.metric, &self->heard.rivals);
    self->work += GRID_STEPS * (count + ENVELOPE_WORK);
    return true;
}

void replay_score(trial *self, format *formats, size_t count)
{
    const rivals *others = &self->heard.rivals;
    const int64_t now = self->heard.metric.steps - 1;
    const double rival =
        fmax(rival_score(others, FAST_KEYING, now), rival_score(others, SYNCHRONOUS, now));
    /* A faster bank hears flutter as keying, so there a format has only its own speed's rivals. */
    const double plain = fmax(rivals_plain_score(others), self->in_flutter ? rival : -INFINITY);
    self->keying_merit = rival - plain;
    self->rival_merit = fmax(self->rival_merit, rival - plain);
    for (size_t i = 0; i < count; i++) {
        formats[i].merit =
            frame_search_best_score(&self->searches[i], others) - plain - formats[i].prior_cost;
    }
}
