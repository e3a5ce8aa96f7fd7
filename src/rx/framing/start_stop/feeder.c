#include "rx/framing/start_stop/feeder.h"

/*
 * A demodulator starts this long before the first character. A faint sender gets a longer lead,
 * since earlier characters may have been missed.
 */
#define LEAD_UNITS 2.0
#define FAINT_LEAD_UNITS 16.0
#define FAINT_UNIT_SNR 10.0
/* Envelopes may take a modem's first few bytes for idle mark, if they hold little space. */
#define DATA_LEAD_UNITS 60.0

bool feeder_init(feeder *self, const demodulator *kind, const settings *set,
                 const working_audio *audio, frame_sink sink)
{
    *self = (feeder){.kind = kind,
                     .demod = kind->create(&set->config, audio->rate_hz, sink),
                     .set = set,
                     .audio = audio};
    return self->demod != NULL;
}

void feeder_free(feeder *self)
{
    if (self->demod)
        self->kind->destroy(self->demod);
}

static double lead_units(const feeder *self, const heard_sender *sender)
{
    const envelope_character *first = sender->first;
    const double least = sender->unit_snr < FAINT_UNIT_SNR ? FAINT_LEAD_UNITS : LEAD_UNITS;
    const double lead =
        sender->mode->is_data ? clamp(first->lead_units, least, DATA_LEAD_UNITS) : least;
    if (first->run == 0)
        return lead;
    /*
     * Within a run, the demodulator starts in a stop element, or a data bit could pass for a start.
     * One that is resuming needs one character to settle.
     */
    const double period_units = first->period_s * sender->signal->baud;
    return 1 + period_units * (self->knows_sender ? 1 : round(lead / period_units));
}

static audio_block unfed_audio(const feeder *self, int64_t end)
{
    return audio_between(self->sides, self->set->config.diversity, self->fed, end);
}

void feeder_start(feeder *self, const heard_sender *sender, int64_t end)
{
    timed_code codes[MAX_SHOWN];
    const size_t count = min_size(sender->examples.count, COUNT_OF(codes));
    for (size_t n = 0; n < count; n++)
        codes[n] = (timed_code){sender->examples.characters[n].start_s,
                                sender->examples.characters[n].code};
    const double start_s = sender->first->start_s - lead_units(self, sender) / sender->signal->baud;
    self->fed = llround(start_s * self->audio->rate_hz);
    const briefing known = {.signal = *sender->signal,
                            .examples = codes,
                            .example_count = count,
                            .start_s = (double)self->fed / self->audio->rate_hz,
                            .ahead = unfed_audio(self, end),
                            .resumes = self->knows_sender,
                            .narrow_beam = self->set->effort->narrow_beam};
    self->running = true;
    self->knows_sender = false;
    self->kind->tune(self->demod, &known);
}

void feeder_feed(feeder *self, int64_t end)
{
    if (!self->running || end <= self->fed)
        return;
    const audio_block fresh = unfed_audio(self, end);
    self->fed = end;
    self->kind->push(self->demod, fresh);
}

void feeder_stop(feeder *self)
{
    if (self->running)
        self->kind->finish(self->demod);
    self->running = false;
}
