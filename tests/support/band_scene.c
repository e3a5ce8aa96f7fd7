#include "support/band_scene.h"

#include <stdlib.h>
#include <string.h>

#include "dsp/phasor.h"
#include "support/station.h"

/* Of a signal at 0 dB, which leaves room for 60 dB more below full scale. */
#define AMPLITUDE 0.001
/* A turning phasor is set exactly this often, so that rounding cannot gather. */
enum { EXACT_EVERY = 64 };

band_scene scene_of_noise(double rate_hz, double seconds, uint64_t seed)
{
    const size_t count = (size_t)(rate_hz * seconds);
    band_scene self = {{must_allocate(count, sizeof(float complex)), count, rate_hz}, {seed}};
    const double sigma = AMPLITUDE * sqrt(rate_hz / SNR_BANDWIDTH_HZ / 2);
    for (size_t n = 0; n < count; n++) {
        const double re = sigma * dice_gaussian(&self.rng);
        self.iq.samples[n] = phasor((float)re, (float)(sigma * dice_gaussian(&self.rng)));
    }
    return self;
}

/* Near 0 Hz a signal changes so slowly that straight lines between its samples will do. */
void scene_add_wave(band_scene *self, radio_wave *wave, double from_hz, double to_hz,
                    bool turned_over, double start_s, double snr_db)
{
    const float gain = (float)(AMPLITUDE * db_to_amplitude(snr_db));
    for (size_t n = 0; n < wave->count; n++) {
        const float complex low =
            gain * times(wave->samples[n], turned(-from_hz * (double)n / wave->rate_hz));
        wave->samples[n] = turned_over ? conjf(low) : low;
    }
    const double rate_hz = self->iq.rate_hz;
    const size_t first = (size_t)(start_s * rate_hz);
    const double stride = wave->rate_hz / rate_hz;
    const float complex step = turned(to_hz / rate_hz);
    float complex mixer = 1;
    for (size_t n = 0; first + n < self->iq.count; n++) {
        const size_t at = (size_t)((double)n * stride);
        if (at + 1 >= wave->count)
            break;
        const float part = (float)((double)n * stride - (double)at);
        mixer = n % EXACT_EVERY ? times(mixer, step) : turned(to_hz * (double)n / rate_hz);
        self->iq.samples[first + n] +=
            times(mixer, (1 - part) * wave->samples[at] + part * wave->samples[at + 1]);
    }
    free(wave->samples);
}

void scene_add_text(band_scene *self, const char *text, double mark_hz, double shift_hz,
                    double start_s, double snr_db)
{
    test_station station = test_station_preset("ham");
    station.signal.space_hz = station.signal.mark_hz - shift_hz;
    radio_wave wave = test_station_send(&station, text, &self->rng);
    scene_add_wave(self, &wave, station.signal.mark_hz - shift_hz / 2, mark_hz - shift_hz / 2,
                   false, start_s, snr_db);
}

void scene_add_carrier(band_scene *self, double hz, double snr_db)
{
    const float gain = (float)(AMPLITUDE * db_to_amplitude(snr_db));
    for (size_t n = 0; n < self->iq.count; n++)
        self->iq.samples[n] += gain * turned(hz * (double)n / self->iq.rate_hz);
}

void scene_spoil(band_scene *self, double spike_snr_db, double image_db)
{
    const double any_cycles = 0.3;
    const float complex turn = turned(any_cycles);
    const float complex spike = (float)(AMPLITUDE * db_to_amplitude(spike_snr_db)) * turn;
    const float complex image = (float)db_to_amplitude(-image_db) * turn;
    for (size_t n = 0; n < self->iq.count; n++)
        self->iq.samples[n] += spike + times(image, conjf(self->iq.samples[n]));
}

void scene_play(const band_scene *self, band_receiver *receiver, double from_s, double to_s,
                size_t block)
{
    const size_t end = (size_t)fmin(to_s * self->iq.rate_hz, (double)self->iq.count);
    for (size_t n = (size_t)(from_s * self->iq.rate_hz); n < end; n += block)
        band_receiver_push(receiver, (const float *)(self->iq.samples + n),
                           min_size(block, end - n));
}

static void digest(band_copy *copy, double value)
{
    const uint64_t fnv_prime = 0x100000001b3;
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    copy->digest = (copy->digest ^ bits ^ bits >> 32) * fnv_prime;
}

static void note_event(void *context, const rtty_event *event)
{
    band_copy *copy = context;
    const double fields[] = {event->kind,       event->station, event->time_s,         event->code,
                             event->confidence, event->snr_db,  event->signal->mark_hz};
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        digest(copy, fields[i]);
    copy->characters += event->kind == RTTY_EVENT_CHARACTER;
    if (event->station >= MAX_COPIED_STATIONS)
        return;
    copied_station *own = &copy->stations[event->station];
    if (own->is_on == (event->kind == RTTY_EVENT_START))
        abort();
    own->is_on = event->kind != RTTY_EVENT_END;
    if (event->kind != RTTY_EVENT_CHARACTER)
        return;
    own->first_s = own->baud == 0 ? event->time_s : own->first_s;
    own->mark_hz = event->signal->mark_hz;
    own->space_hz = event->signal->space_hz;
    own->baud = event->signal->baud;
    strncat(own->text, event->text, sizeof own->text - 1 - strlen(own->text));
}

band_config band_copy_config(band_copy *copy, double rate_hz, band_choice choice)
{
    memset(copy, 0, sizeof *copy);
    return (band_config){.rate_hz = rate_hz,
                         .choice = choice,
                         .threads = 1,
                         .receiver = RTTY_RECEIVER_CONFIG_DEFAULTS,
                         .on_event = note_event,
                         .context = copy};
}

const copied_station *band_copy_at(const band_copy *copy, double mark_hz)
{
    static const copied_station none;
    for (size_t i = 0; i < MAX_COPIED_STATIONS; i++)
        if (copy->stations[i].text[0] && fabs(copy->stations[i].mark_hz - mark_hz) < 10)
            return &copy->stations[i];
    return &none;
}

size_t band_copy_stations(const band_copy *copy)
{
    size_t count = 0;
    for (size_t i = 0; i < MAX_COPIED_STATIONS; i++)
        count += copy->stations[i].text[0] != '\0';
    return count;
}
