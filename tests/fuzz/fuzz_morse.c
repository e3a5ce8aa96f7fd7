/*
 * The Morse reader, through the receiver. After the settings, each byte is a mark and its space; or
 * a new pitch, level or speed, a long rest, or a carrier.
 */
#include "base/limits.h"
#include "base/numbers.h"
#include "fuzz/target.h"
#include "rtty/receiver.h"

enum { PIECE_FRAMES = 256 };
#define MAX_SECONDS 40.0

typedef struct {
    rtty_receiver *receiver;
    double rate_hz, pitch_hz, level, unit_s;
    double cycles, sent_s;
    uint32_t noise;
    bool open[RTTY_MAX_STATIONS];
} sender;

static void check_event(void *context, const rtty_event *event)
{
    sender *self = context;
    REQUIRE(event->station < RTTY_MAX_STATIONS);
    REQUIRE(self->open[event->station] == (event->kind != RTTY_EVENT_START));
    self->open[event->station] = event->kind != RTTY_EVENT_END;
    REQUIRE(isfinite(event->time_s) && isfinite(event->snr_db));
    REQUIRE(isfinite(event->signal->mark_hz) && event->signal->baud > 0);
    if (event->kind == RTTY_EVENT_CHARACTER)
        REQUIRE(is_utf8(event->text) && event->confidence >= 0 && event->confidence <= 1);
}

/* The noise comes from a Lehmer generator, which stays silent if its seed is 0. */
static void sound(sender *self, double level, double seconds)
{
    self->sent_s += seconds;
    for (size_t left = (size_t)(seconds * self->rate_hz); left > 0;) {
        float samples[PIECE_FRAMES];
        const size_t count = min_size(left, PIECE_FRAMES);
        for (size_t i = 0; i < count; i++) {
            self->cycles += self->pitch_hz / self->rate_hz;
            self->noise = (uint32_t)((uint64_t)self->noise * 48271 % INT32_MAX);
            samples[i] =
                (float)(level * sin(TWO_PI * self->cycles) + 0.02 * self->noise / INT32_MAX);
        }
        rtty_receiver_push(self->receiver, samples, count);
        left -= count;
    }
}

static void take_step(sender *self, unsigned byte)
{
    static const double spaces_units[] = {1, 1, 3, 7};
    const double share = (byte & 15) / 15.0;
    if (byte < 0xB0) {
        sound(self, self->level, self->unit_s * (byte & 1 ? 3 : 1) * (1 + (byte >> 4) / 40.0));
        sound(self, 0, self->unit_s * spaces_units[byte >> 1 & 3]);
    } else if (byte < 0xC0) {
        self->pitch_hz = MIN_TONE_HZ + share * share * self->rate_hz / 2;
    } else if (byte < 0xD0) {
        self->level = pow(10, -4 * share);
    } else if (byte < 0xE0) {
        self->unit_s = 0.005 * pow(100, share);
    } else {
        sound(self, byte < 0xF0 ? 0 : self->level, 15 * share);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    enum { SETTINGS = 3 };
    if (count < SETTINGS)
        return 0;
    const unsigned flags = bytes[0];
    sender self = {.rate_hz = flags & 1 ? MIN_RATE_HZ : 11025,
                   .pitch_hz = MIN_TONE_HZ + 7.0 * bytes[1],
                   .level = 0.1,
                   .unit_s = 0.05,
                   .noise = flags & 2};
    const rtty_signal told = {.size = sizeof told,
                              .code = (flags & 12) == 12 ? RTTY_CODE_ANY : RTTY_CODE_MORSE,
                              .mark_hz = flags & 16 ? self.pitch_hz : 0,
                              .baud = flags & 32 ? bytes[2] / 4.0 : 0};
    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    config.rate_hz = self.rate_hz;
    config.all = flags & 64;
    config.squelch = flags & 128 ? 0 : 1;
    config.on_event = check_event;
    config.context = &self;
    if (!(self.receiver = rtty_receiver_create(&told, &config, NULL)))
        return 0;
    for (size_t i = SETTINGS; i < count && self.sent_s < MAX_SECONDS; i++)
        take_step(&self, bytes[i]);
    rtty_receiver_finish(self.receiver);
    for (size_t i = 0; i < RTTY_MAX_STATIONS; i++)
        REQUIRE(!self.open[i]);
    rtty_receiver_destroy(self.receiver);
    return 0;
}
