#include "rx/framing/morse/key_edge.h"

#include "dsp/phasor.h"

/* The tone's fall, and the error in timing it, lie within this of the edge. */
#define FALL_S 0.005
/* The windows on each side of the edge are so short that fading and a radio's AGC change little. */
#define LONGEST_WINDOW_S 0.04
#define SHORTEST_WINDOW_S 0.005

/*
 * The power that the audio loses, as a share of what the tone loses, has a Cauchy distribution.
 * When a key opens, the share is near 1. When a transmitter moves to another tone it is near 0,
 * unless the two tones fade apart.
 */
#define KEYED_SPREAD 0.07
#define MOVED_SHARE 0.2
#define MOVED_SPREAD 0.6
/*
 * The rest of the audio varies too. Its mean change is measured over this many marks, and at first
 * is taken to be this share of its power.
 */
enum { OTHERS_MEMORY = 12 };
#define FIRST_CHANGE_SHARE 0.2
/* How much that variation widens the Cauchy distributions, for each unit of mean change. */
#define SPREAD_PER_CHANGE 0.8

typedef struct {
    double tone, whole;
} powers;

static powers powers_in(const float *samples, int64_t count, double cycles_per_sample)
{
    const float complex step = turned(cycles_per_sample);
    float complex line = 0;
    float squares = 0;
    for (int64_t i = 0; i < count; i++) {
        line = times(line, step) + samples[i];
        squares += samples[i] * samples[i];
    }
    return (powers){2 * (double)power_of(line) / (double)(count * count), squares / (double)count};
}

static double cauchy_density(double error, double spread)
{
    return spread / (M_PI * (spread * spread + error * error));
}

double key_edge_evidence(edge_meter *self, key_edge edge)
{
    const history *audio = self->audio;
    const double rate_hz = self->rate_hz;
    const double window_s = clamp(edge.steady_s - 2 * FALL_S, SHORTEST_WINDOW_S, LONGEST_WINDOW_S);
    const int64_t count = (int64_t)(window_s * rate_hz);
    const int64_t before = (int64_t)((edge.time_s - FALL_S) * rate_hz) - count;
    const int64_t after = (int64_t)((edge.time_s + FALL_S) * rate_hz);
    if (count == 0 || before < audio->end - (int64_t)audio->depth || after + count > audio->end)
        return 0;
    const powers on = powers_in(history_at(audio, before), count, edge.pitch_hz / rate_hz);
    const powers off = powers_in(history_at(audio, after), count, edge.pitch_hz / rate_hz);
    const double lost = on.tone - off.tone;
    if (!(lost > 0))
        return 0;
    const double share = (on.whole - off.whole) / lost;
    /* Other power that was present during the mark cannot be the same transmitter's other tone. */
    const double others = fmax(0, on.whole - on.tone);
    const double change = self->count ? fabs(others - self->others) : FIRST_CHANGE_SHARE * others;
    self->count += self->count < OTHERS_MEMORY;
    self->mean_change += (change - self->mean_change) / self->count;
    self->others = others;
    const double extra_spread = SPREAD_PER_CHANGE * self->mean_change / lost;
    return log(cauchy_density(share - 1, KEYED_SPREAD + extra_spread) /
               cauchy_density(share - MOVED_SHARE, MOVED_SPREAD + extra_spread));
}
