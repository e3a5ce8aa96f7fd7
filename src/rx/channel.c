#include "rx/channel.h"

#include <stdlib.h>

#include "rx/framing/tracker.h"

/* A channel has overlooked a signal if a trial reads this many characters after its last. */
enum { MIN_OVERLOOKED = 3 };
/* A channel that interference has drawn off its sender keeps close to its tones for this long. */
#define NARROWED_S 40.0
/* A poor signal is not tried again for this long, once a trial has found it no better format. */
#define UPHELD_S 10.0
/* A character that is in doubt is given out within about this long of its end. */
#define RECENT_S 1.0

static const framing_status never_opened;

channel *channel_create(unsigned number, roster *on_air, admission terms)
{

    channel *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->set = terms.set;
    self->audio = terms.audio;
    self->status = &never_opened;
    copier_init(&self->copier, number, on_air, terms);
    for (size_t i = 0; i < self->set->framing_count; i++) {
        const framing *kind = self->set->framings[i];
        if (!framing_rack_add(&self->rack, kind,
                              kind->create(self->set, self->audio, &self->copier))) {
            channel_destroy(self);
            return NULL;
        }
    }
    return self;
}

void channel_destroy(channel *self)
{
    for (size_t i = 0; self && i < self->rack.count; i++)
        self->rack.kinds[i]->destroy(self->rack.objects[i]);
    free(self);
}

static double heard_s(const channel *self)
{
    return (double)self->fed / self->audio->rate_hz;
}

static bool format_fits(const channel *self)
{
    return self->status->fits || heard_s(self) < self->upheld_s + UPHELD_S;
}

/* Feeds a block at a time even when catching up, so that the framing decides as it would live. */
void channel_advance(channel *self)
{
    const int64_t end = self->audio->side->end;
    while (self->open && self->fed < end) {
        self->fed += (int64_t)min_size(self->audio->block, (size_t)(end - self->fed));
        self->kind->advance(self->object, self->fed);
        if (self->status->read_s != self->read_s && format_fits(self))
            self->explained_s = self->status->read_s;
        self->read_s = self->status->read_s;
    }
}

bool channel_covers(const channel *self, const sighting *found)
{
    return self->open && settings_framing_of(self->set, &found->signal) == self->kind &&
           self->kind->covers(self->object, found);
}

static bool hears(const channel *self, const sighting *found)
{
    return (found->side == self->copier.admission.side || self->set->config.diversity) &&
           channel_covers(self, found);
}

static void trace(const channel *self, double time_s, const char *verdict, const char *rule)
{
    copier_trace(&self->copier, TRACE_CHANNEL, &self->status->seen.signal, time_s,
                 (trace_decision){.verdict = verdict, .rule = rule});
}

void channel_open(channel *self, const sighting *seen, double from_s, const char *rule)
{
    /*
     * A trial listens only close to its tones. If it has heard what this channel missed,
     * interference has drawn the channel away, so the channel now listens as narrowly.
     */
    self->narrow_until_s = hears(self, seen) ? from_s + NARROWED_S : -INFINITY;
    channel_close(self, false, "reopened");
    self->kind = settings_framing_of(self->set, &seen->signal);
    self->object = framing_rack_find(&self->rack, self->kind);
    self->status = self->kind->status(self->object);
    self->open = true;
    self->fed = llround(from_s * self->audio->rate_hz);
    self->explained_s = from_s;
    self->read_s = self->upheld_s = self->copier.copied_s = -INFINITY;
    self->copier.framing = self->kind->name;
    self->copier.admission.side = seen->side;

    const history *sides = &self->audio->side[self->set->config.diversity ? 0 : seen->side];
    self->kind->start(self->object, &(framing_start){seen, sides, from_s, self->narrow_until_s});
    trace(self, from_s, "opened", rule);
    channel_advance(self);
}

void channel_close(channel *self, bool final, const char *rule)
{
    if (!self->open)
        return;
    self->kind->stop(self->object, final);
    copier_pause(&self->copier);
    self->open = false;
    trace(self, heard_s(self), "closed", rule);
}

void channel_rewind(channel *self, bool keep_senders)
{
    self->status = &never_opened;
    copier_rewind(&self->copier, keep_senders);
}

bool channel_explains(const channel *self)
{
    return self->open && self->status->busy && format_fits(self);
}

bool channel_has_just_copied(const channel *self)
{
    return self->copier.copied_s > working_audio_s(self->audio) - RECENT_S;
}

bool channel_is_sure(const channel *self)
{
    return channel_has_just_copied(self) &&
           self->copier.last_unsure_s < working_audio_s(self->audio) - RECENT_S;
}

claim channel_claim(const channel *self)
{
    const sighting *seen = &self->status->seen;
    return (claim){
        .tone_hz = {[MARK_TONE] = seen->signal.mark_hz, [SPACE_TONE] = seen->signal.space_hz},
        .keyed = seen->keyed,
        .reach_hz = claim_reach_hz(tracker_reach_hz(self->set), seen->signal.baud),
        .until_s = channel_explains(self) ? INFINITY : self->explained_s};
}

bool channel_upheld_by(channel *self, const sighting *found)
{
    size_t missed = 0;
    for (size_t n = 0; n < found->count; n++)
        missed += found->codes[n].start_s > self->copier.copied_s;
    const bool overlooked = !self->status->busy && missed >= MIN_OVERLOOKED &&
                            !self->copier.admission.refused && heard_s(self) > self->narrow_until_s;
    if (overlooked || !hears(self, found))
        return false;
    self->upheld_s = heard_s(self);
    trace(self, self->upheld_s, "upheld", "trial");
    return true;
}
