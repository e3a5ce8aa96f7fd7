#include "events/run.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "band/band.h"
#include "support/copy.h"

/* Text that is further than this from every frequency of the scene counts as never sent. */
#define STRAY_HZ 100.0

enum { MAX_COPIED = 4096, STRAYS = SCENE_FREQUENCIES };

const char *const way_names[WAYS] = {"told", "untold", "classic",    "classic-untold",
                                     "all",  "band",   "band-untold"};

typedef struct {
    const scene *played;
    FILE *listing;
    run_result result;
    size_t lengths[STRAYS + 1];
    char copies[STRAYS + 1][MAX_COPIED];
} run;

static void add_to_digest(run *self, const char *text)
{
    const uint64_t fnv_prime = 0x100000001b3;
    for (; *text; text++)
        self->result.digest = (self->result.digest ^ (unsigned char)*text) * fnv_prime;
}

static size_t frequency_of(const scene *played, const rtty_signal *signal)
{
    const double middle_hz = (signal->mark_hz + signal->space_hz) / 2;
    for (size_t n = 0; n < played->frequency_count; n++)
        if (played->frequency_count == 1 ||
            fabs(middle_hz - played->frequencies[n].middle_hz) < STRAY_HZ)
            return n;
    return STRAYS;
}

static void add_to_copy(run *self, const rtty_event *character)
{
    const size_t n = frequency_of(self->played, character->signal);
    const bool is_byte = self->played->told.code == RTTY_CODE_BYTES;
    const char byte = (char)character->code;
    const size_t count = is_byte ? 1 : strlen(character->text);
    if (self->lengths[n] + count >= MAX_COPIED)
        return;
    memcpy(self->copies[n] + self->lengths[n], is_byte ? &byte : character->text, count);
    self->lengths[n] += count;
}

static void on_event(void *context, const rtty_event *event)
{
    static const char kinds[] = "SCE";
    run *self = context;
    const rtty_signal *signal = event->signal;
    double soft_sum = 0;
    for (size_t bit = 0; bit < RTTY_MAX_BITS; bit++)
        soft_sum += fabsf(event->bit_llr[bit]);
    char line[256];
    snprintf(line, sizeof line,
             "%c %u %9.4f s %8.2f %8.2f Hz %6.2f Bd %5.1f dB code %3u %.3f %6.1f %s%.8s\n",
             kinds[event->kind], event->station, event->time_s, signal->mark_hz, signal->space_hz,
             signal->baud, event->snr_db, event->code, event->confidence, soft_sum,
             event->resumes ? "resumes" : "", event->text);
    add_to_digest(self, line);
    if (self->listing)
        fputs(line, self->listing);
    self->result.overs += event->kind == RTTY_EVENT_START && !event->resumes;
    if (event->kind == RTTY_EVENT_CHARACTER)
        add_to_copy(self, event);
}

static void play_audio(run *self, way setting)
{
    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    config.demod =
        setting == CLASSIC || setting == CLASSIC_UNTOLD ? RTTY_DEMOD_CLASSIC : RTTY_DEMOD_SEQUENCE;
    config.all = setting == ALL;
    config.on_event = on_event;
    config.context = self;
    const rtty_signal *told =
        setting == UNTOLD || setting == CLASSIC_UNTOLD ? NULL : &self->played->told;
    receive_recording(&self->played->audio, told, config);
}

static void play_band(run *self, way setting)
{
    const recording *audio = &self->played->audio;
    const band_config config = {.rate_hz = audio->rate_hz,
                                .choice = BAND_ALL,
                                .receiver = RTTY_RECEIVER_CONFIG_DEFAULTS,
                                .on_event = on_event,
                                .context = self};
    const rtty_signal *told = setting == BAND ? &self->played->told : NULL;
    rtty_error error;
    band_receiver *receiver = band_receiver_create(told, &config, &error);
    if (!receiver) {
        fprintf(stderr, "%s\n", error.message);
        abort();
    }
    band_receiver_push(receiver, audio->samples, audio->count);
    band_receiver_finish(receiver);
    band_receiver_destroy(receiver);
}

run_result run_scene(const scene *played, way setting, FILE *listing)
{
    run self = {.played = played, .listing = listing};
    (setting >= BAND ? play_band : play_audio)(&self, setting);
    self.result.errors = self.lengths[STRAYS];
    for (size_t n = 0; n < played->frequency_count; n++) {
        const byte_string sent = played->frequencies[n].sent;
        self.result.sent += sent.count;
        self.result.errors +=
            played->told.code == RTTY_CODE_BYTES
                ? count_byte_errors(sent, (byte_string){self.copies[n], self.lengths[n]})
                : count_errors(sent.bytes, self.copies[n]);
    }
    return self.result;
}
