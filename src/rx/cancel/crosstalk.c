#include "rx/cancel/crosstalk.h"

#include "dsp/phasor.h"

/* Each tone is heard halfway to the other, which takes in callers who are off frequency. */
#define WIDEST_BAUDS 2.0
#define SKIRT_HALF_WIDTHS 1.6
/* The filters of a narrower shift ring for longer than most runs of one tone last. */
#define MIN_SHIFT_BAUDS 1.5
#define MIN_HALF_WIDTH_HZ 30.0
/* A shift within this share of the last one's is heard with the same filters. */
#define SAME_WIDTH 0.1
/* An edge that is this share of the filter's reach away leaks less than -40 dB into a reading. */
#define CLEAR_REACH 0.8
/* Noise seldom measures more than this many times its mean, and the floor may be a little low. */
#define ABOVE_NOISE 3.0
/* Echoes and distortion leave this share of one tone in the other. Nothing under it is readable. */
#define OWN_LEAKAGE 0.003

enum { MAX_READINGS = 512 };

bool crosstalk_init(crosstalk_meter *self, double rate_hz)
{
    const double skirt_hz = SKIRT_HALF_WIDTHS * MIN_HALF_WIDTH_HZ;
    self->half_width_hz = 0;
    return tuner_init(&self->tuners[0], rate_hz, skirt_hz) &&
           tuner_init(&self->tuners[1], rate_hz, skirt_hz);
}

void crosstalk_free(crosstalk_meter *self)
{
    for (unsigned tone = 0; tone < TONES; tone++)
        tuner_free(&self->tuners[tone]);
}

static double half_width_for(const rtty_signal *signal)
{
    return fmin(fabs(signal->space_hz - signal->mark_hz) / 2, WIDEST_BAUDS * signal->baud);
}

bool crosstalk_can_measure(const rtty_signal *signal)
{
    return half_width_for(signal) >= fmax(MIN_SHIFT_BAUDS * signal->baud / 2, MIN_HALF_WIDTH_HZ);
}

static void aim(crosstalk_meter *self, const rtty_signal *signal)
{
    const double wanted_hz = half_width_for(signal);
    const bool is_new = fabs(self->half_width_hz / wanted_hz - 1) > SAME_WIDTH;
    self->half_width_hz = is_new ? wanted_hz : self->half_width_hz;
    for (unsigned tone = 0; tone < TONES; tone++) {
        const double hz = tone == MARK_TONE ? signal->mark_hz : signal->space_hz;
        if (is_new)
            tuner_start(&self->tuners[tone], hz, wanted_hz, SKIRT_HALF_WIDTHS * wanted_hz);
        else
            tuner_retune(&self->tuners[tone], hz, 0);
    }
}

crosstalk crosstalk_measure(crosstalk_meter *self, const history *audio, const rtty_signal *signal,
                            double length_s)
{
    aim(self, signal);
    const tuner *first = self->tuners;
    const double stride = ceil(CLEAR_REACH * (double)first->reach);
    const size_t count = min_size((size_t)(length_s * first->rate_hz / stride), MAX_READINGS);
    const double from =
        (double)(audio->end - (int64_t)(first->length - first->reach)) - (double)count * stride;
    float complex heard[TONES][MAX_READINGS];
    for (unsigned tone = 0; tone < TONES; tone++)
        tuner_read(&self->tuners[tone], audio, from, stride, count, heard[tone]);

    crosstalk sum = {0};
    size_t counted = 0;
    size_t run = 0;
    unsigned on = MARK_TONE;
    for (size_t i = 0; i < count; i++) {
        const unsigned louder = power_of(heard[MARK_TONE][i]) > power_of(heard[SPACE_TONE][i]);
        run = louder == on ? run + 1 : 1;
        on = louder;
        /*
         * The previous reading is clear of edges if the readings on both sides of it have its tone.
         */
        if (run > 2) {
            sum.on += power_of(heard[on][i - 1]);
            sum.off += power_of(heard[!on][i - 1]);
            counted++;
        }
    }
    const double scale = counted ? 1 / (2 * self->half_width_hz * (double)counted) : 0;
    return (crosstalk){sum.on * scale, sum.off * scale};
}

bool crosstalk_is_heard(crosstalk measured, double floor)
{
    return measured.off > ABOVE_NOISE * floor + OWN_LEAKAGE * measured.on;
}

bool crosstalk_is_quiet(crosstalk measured, double floor)
{
    return measured.on <= ABOVE_NOISE * floor;
}
