#include "cli/skim/skimmer.h"

#include <unistd.h>

#include "band/band.h"
#include "cli/decode/advice.h"
#include "cli/decode/losses.h"
#include "cli/messages.h"
#include "cli/options/audio.h"
#include "cli/options/iq.h"
#include "cli/options/receiver.h"
#include "skim/governor.h"
#include "skim/spotter.h"
#include "sys/clock.h"
#include "sys/heap.h"
#include "sys/interrupt.h"
#include "sys/output.h"
#include "sys/own_stderr.h"
#include "sys/spool.h"
#include "ui/spot_record.h"

enum { PICKED_FRAMES = 1024 };
/* How often spooled output is offered to its reader while no samples come. */
#define SPOOL_RETRY_S 0.1

typedef struct {
    const skim_plan *plan;
    const audio_source_info *audio;
    radio_input radio;
    band_receiver *band;
    spotter *spotter;
    governor governor;
    loss_reporter losses;
    /* The spools exist only while serving, so that a slow reader cannot hold up the clients. */
    spool *spooled_spots, *spooled_notes;
    FILE *out;
    double read_s; /* seconds of input read so far */
    uint64_t characters, spots;
} skimmer;

/* NAN if nothing says when a recording was made. */
static double utc_of(const skimmer *self, double time_s)
{
    if (self->radio.start_utc_s != 0)
        return self->radio.start_utc_s + time_s;
    return self->audio->is_live ? utc_now_s() - (self->read_s - time_s) : NAN;
}

static void on_spot(void *context, const spot *heard)
{
    skimmer *self = context;
    const double utc_s = utc_of(self, heard->time_s);
    const spot_line line =
        spot_line_of(heard, self->plan->spotter, isnan(utc_s) ? heard->time_s : utc_s);
    if (self->plan->json)
        spot_print_record(self->out, heard, utc_s);
    else
        fprintf(self->out, "%s\n", line.text);
    if (self->plan->server)
        spot_service_post(self->plan->server, &line);
    self->spots++;
}

static void on_event(void *context, const rtty_event *event)
{
    skimmer *self = context;
    self->characters += event->kind == RTTY_EVENT_CHARACTER;
    spotter_take(self->spotter, event);
}

static bool place_on_air(skimmer *self, rtty_error *error)
{
    const audio_source_info *audio = self->audio;
    if (!radio_input_of(self->plan->call, audio, &self->radio, error))
        return false;
    if (!self->radio.scale.is_known)
        return refuse(error,
                      "%.300s is taken as audio, and a spot needs a radio frequency: add --dial, "
                      "or --iq if it is I/Q",
                      audio->name);
    if (self->radio.is_iq && self->radio.scale.origin_hz == 0)
        print_note("%s does not give its frequency, so spots count from its middle: add --centre",
                   audio->name);
    if (!self->radio.is_iq && audio->channels > 1 && !audio_in_channel(self->plan->call))
        print_note("skimming the first of %u channels: --channel chooses another", audio->channels);
    advise_on_start_time(audio);
    return true;
}

static bool set_up(skimmer *self, rtty_error *error)
{
    if (!place_on_air(self, error))
        return false;
    const spotter_config spotting = {.zero_hz = self->radio.scale.origin_hz,
                                     .inverted = self->radio.scale.is_inverted,
                                     .known = self->plan->known,
                                     .on_spot = on_spot,
                                     .context = self};
    const band_config receiving = {.rate_hz = self->audio->rate_hz,
                                   .adds_morse = self->plan->adds_morse,
                                   .is_audio = !self->radio.is_iq,
                                   .choice = BAND_ALL,
                                   .threads = self->plan->threads,
                                   .unhurried = true,
                                   .receiver = receiver_config_of(self->plan->call, self->audio),
                                   .on_event = on_event,
                                   .context = self};
    self->spotter = spotter_create(&spotting, error);
    self->losses = (loss_reporter){.audio = self->audio, .most_signals = BAND_MAX_STATIONS};
    heap_expect_sparse_blocks();
    self->band = self->spotter ? band_receiver_create(&self->plan->told, &receiving, error) : NULL;
    return self->band != NULL;
}

static void push_one_channel(skimmer *self, const audio_block *block)
{
    const unsigned chosen = audio_in_channel(self->plan->call);
    const float *next = block->frames + (chosen ? chosen - 1 : 0);
    float picked[PICKED_FRAMES];
    for (size_t done = 0; done < block->count; done += PICKED_FRAMES) {
        const size_t count = min_size(block->count - done, PICKED_FRAMES);
        for (size_t i = 0; i < count; i++)
            picked[i] = next[(done + i) * self->audio->channels];
        band_receiver_push(self->band, picked, count);
    }
}

static void keep_up(skimmer *self, double audio_s, double busy_s)
{
    const size_t before = self->governor.limit;
    const size_t limit =
        governor_take(&self->governor, audio_s, busy_s, band_receiver_signals(self->band));
    if (limit == before)
        return;
    band_receiver_limit(self->band, limit);
    if (limit == GOVERNOR_NO_LIMIT)
        print_note("keeping up again, and copying every signal");
    else if (before == GOVERNOR_NO_LIMIT)
        print_note("cannot keep up with %s, so copying only the strongest %zu signal(s): narrow "
                   "the band, or free the processor",
                   self->audio->name, limit);
    else
        print_status("copying the strongest %zu signal(s)", limit);
}

static void take_block(skimmer *self, const audio_block *block)
{
    const double audio_s = (double)block->count / self->audio->rate_hz;
    const double began_s = monotonic_s();
    self->read_s += audio_s;
    if (self->radio.is_iq)
        band_receiver_push(self->band, block->frames, block->count);
    else
        push_one_channel(self, block);
    report_losses(&self->losses, self->band);
    if (self->audio->is_live)
        keep_up(self, audio_s, monotonic_s() - began_s);
}

static bool open_spools(skimmer *self, rtty_error *error)
{
    if (!self->plan->server)
        return true;
    if (!(self->spooled_spots = spool_open(STDOUT_FILENO, "standard output", error)) ||
        !(self->spooled_notes = spool_open(fileno(own_stderr()), NULL, error)))
        return false;
    self->out = spool_stream(self->spooled_spots);
    divert_messages(spool_stream(self->spooled_notes));
    return true;
}

static bool flush_output(skimmer *self, rtty_error *error)
{
    if (!self->spooled_spots)
        return output_flush(stdout, "standard output", error);
    spool_flush(self->spooled_notes, NULL);
    return spool_flush(self->spooled_spots, error);
}

static bool close_spools(skimmer *self, rtty_error *error)
{
    divert_messages(NULL);
    spool_close(self->spooled_notes, NULL);
    return spool_close(self->spooled_spots, error);
}

static bool listen_to(skimmer *self, audio_source *source, rtty_error *error)
{
    audio_block block;
    audio_status status;
    const double wait_s = self->spooled_spots ? SPOOL_RETRY_S : WAIT_FOREVER;
    while ((status = audio_source_read(source, wait_s, &block, error)) == AUDIO_MORE) {
        if (block.count > 0)
            take_block(self, &block);
        if (!flush_output(self, error))
            return false;
    }

    /* Even when the input has failed, what was heard before that is spotted. */
    band_receiver_finish(self->band);
    if (!flush_output(self, status == AUDIO_END ? error : NULL) || status != AUDIO_END ||
        !check_losses(&self->losses, self->band, error))
        return false;
    if (self->spots == 0 && !interrupted())
        print_note("%s: %s", self->audio->name,
                   self->characters ? "no CQ was copied well enough to spot"
                                    : "no signal found: 'rtty-tu tune' shows what is there");
    return true;
}

bool skim_audio(const skim_plan *plan, const char *path, rtty_error *error)
{
    audio_source *source = open_audio_in(plan->call, path, error);
    if (!source)
        return false;
    skimmer self = {.plan = plan,
                    .audio = audio_source_about(source),
                    .governor.limit = GOVERNOR_NO_LIMIT,
                    .out = stdout};
    bool done =
        open_spools(&self, error) && set_up(&self, error) && listen_to(&self, source, error);
    done = close_spools(&self, done ? error : NULL) && done;
    band_receiver_destroy(self.band);
    spotter_destroy(self.spotter);
    close_audio_in(source);
    return done;
}
