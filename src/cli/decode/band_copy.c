#include "cli/decode/band_copy.h"

#include <stdlib.h>

#include "band/band.h"
#include "cli/decode/losses.h"
#include "dsp/level.h"

struct band_copy {
    band_receiver *receiver;
    void (*on_event)(void *context, const rtty_event *event);
    void *context;
    double rate_hz;
    level_meter level;
    loss_reporter losses;
    uint64_t characters;
};

static void on_event(void *context, const rtty_event *event)
{
    band_copy *self = context;
    self->characters += event->kind == RTTY_EVENT_CHARACTER;
    self->on_event(self->context, event);
}

band_copy *band_copy_create(const copy_plan *plan, const audio_source_info *audio,
                            const radio_input *radio, const rtty_receiver_config *config,
                            trace_observer trace, rtty_error *error)
{
    if (plan->taps_path || plan->signal_count > 1) {
        refuse(error, "%s is for audio, and this is I/Q: %s",
               plan->taps_path ? "--taps" : "--preset type20",
               plan->taps_path ? "leave it out" : "use --all");
        return NULL;
    }
    band_copy *self = malloc(sizeof *self);
    if (!self) {
        out_of_memory(error);
        return NULL;
    }
    *self = (band_copy){.on_event = config->on_event,
                        .context = config->context,
                        .rate_hz = config->rate_hz,
                        .losses = {.audio = audio, .most_signals = BAND_MAX_STATIONS}};
    const band_config band = {.rate_hz = config->rate_hz,
                              .choice = plan->all         ? BAND_ALL
                                        : radio->is_named ? BAND_NAMED
                                                          : BAND_STRONGEST,
                              .named_hz = radio->named_hz,
                              .threads = plan->threads,
                              .receiver = *config,
                              .on_event = on_event,
                              .context = self,
                              .trace = trace};
    self->receiver = band_receiver_create(&plan->signals[0], &band, error);
    if (self->receiver)
        return self;
    free(self);
    return NULL;
}

void band_copy_push(band_copy *self, const float *frames, size_t frame_count)
{
    level_take(&self->level, frames, 2 * frame_count);
    band_receiver_push(self->receiver, frames, frame_count);
    report_losses(&self->losses, self->receiver);
}

void band_copy_finish(band_copy *self)
{
    band_receiver_finish(self->receiver);
}

bool band_copy_check(band_copy *self, rtty_error *error)
{
    return check_losses(&self->losses, self->receiver, error);
}

rtty_report band_copy_report(const band_copy *self)
{
    return (rtty_report){.audio_s = (double)self->level.samples / 2 / self->rate_hz,
                         .peak = self->level.peak,
                         .clipped_fraction = level_clipped_fraction(&self->level),
                         .bad_samples = self->level.bad,
                         .characters = self->characters};
}

void band_copy_destroy(band_copy *self)
{
    if (self)
        band_receiver_destroy(self->receiver);
    free(self);
}
