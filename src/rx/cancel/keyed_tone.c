#include "rx/cancel/keyed_tone.h"

#include "dsp/phasor.h"
#include "rx/common/tones.h"

/* The cost of an edge, in nats. It outweighs what a few milliseconds of a teleprinter can gain. */
#define EDGE_COST 3.5F
/*
 * A tone that is on for more than this share of the time is a carrier, not Morse. Its apparent gaps
 * are where a teleprinter's tone cancels it, so its edges cost so much that only its real end pays
 * for one.
 */
#define MAX_MORSE_DUTY 0.78
#define CARRIER_EDGE_COST 30.0F
/* The share of a tone's power that fading renews in a second, on steady, usual and bad paths. */
static const double fading_a_second[] = {0.003, 0.05, 0.7};
/*
 * A track that allows faster fading can also follow a teleprinter's tone. To replace the present
 * track, a new one must therefore be likelier by this many nats.
 */
#define CHANGE_COST 20.0F
/* The tone's frequency is drawn to the turn of its gain with this time constant. */
#define TUNING_S 0.5
/* The levels are means over about this long. */
#define LEVEL_S 1.0
/* No rebuilt tone is trusted to be truer than this share of its power. */
#define MODEL_ERROR 0.01F
/* A wrong gain and another tone cancel for a moment in each beat. A true gap lasts this long. */
enum { MIN_QUIET_STEPS = 5 };
/* The first guess at the gain is made from spans this long, which fit within a dot... */
enum { SPAN_STEPS = 20, MAX_SPANS = TONE_LOCK_STEPS / SPAN_STEPS };
/* ...each in the phase of this many on either side, in which fading turns it little. */
enum { PHASE_SPANS = 8 };
_Static_assert((int)MAX_SPANS <= (int)MAX_RANKED, "the spans are ranked");
/*
 * The gain's magnitude is guessed to be the one that this share of the spans exceed, since a key is
 * down for much more of the time than that.
 */
#define DOWN_SHARE 0.25
/* The variance of the first guess at the gain, as a share of the tone's power. */
#define GUESS_ERROR 0.1F

bool keyed_tone_init(keyed_tone *self, double rate_hz, size_t block)
{
    self->stride = (int64_t)block / TONE_BLOCK_STEPS;
    return tuner_init(&self->band, rate_hz, TONE_SKIRT_HZ);
}

void keyed_tone_free(keyed_tone *self)
{
    tuner_free(&self->band);
}

static double step_s(const keyed_tone *self)
{
    return keyed_tone_time_s(self, 1);
}

static int64_t readable_end(const keyed_tone *self, const history *audio)
{
    return (audio->end - (int64_t)(self->band.length - self->band.reach)) / self->stride;
}

static void read_steps(keyed_tone *self, const history *audio)
{
    const int64_t end = readable_end(self, audio);
    while (self->end < end) {
        const size_t place = keyed_tone_place(self->end);
        const size_t count = min_size((size_t)(end - self->end), TONE_KEPT_STEPS - place);
        tuner_read(&self->band, audio, (double)(self->end * self->stride), (double)self->stride,
                   count, self->heard + place);
        self->end += (int64_t)count;
    }
}

void keyed_tone_listen(keyed_tone *self, const history *audio, double hz, double floor)
{
    self->noise = (float)(floor * 2 * TONE_HALF_WIDTH_HZ) + MIN_NOISE;
    tuner_start(&self->band, hz, TONE_HALF_WIDTH_HZ, TONE_SKIRT_HZ);
    const int64_t end = readable_end(self, audio);
    self->first = self->end = end > TONE_LOCK_STEPS ? end - TONE_LOCK_STEPS : 0;
    self->is_locked = false;
    read_steps(self, audio);
}

/*
 * Steps oversample the filter's band, so each counts as only this share of an independent sample.
 */
static float step_share(const keyed_tone *self)
{
    return (float)(2 * TONE_HALF_WIDTH_HZ * step_s(self));
}

static tone_path extend(const keyed_tone *self, const tone_track *track, tone_path path, bool down,
                        float complex heard)
{
    const float complex left = down ? heard - path.gain : heard;
    const float gain_variance = down ? path.variance : 0;
    const float quiet = self->noise + MODEL_ERROR * track->power + gain_variance;
    const float busy = quiet + 2 * track->remainder;
    const float if_quiet = -power_of(left) / quiet - quick_log(quiet);
    const float if_busy = -power_of(left) / busy - quick_log(busy);
    path.score += step_share(self) * larger(if_quiet, if_busy) -
                  (down != (path.keying & 1) ? track->edge_cost : 0);
    path.keying = path.keying << 1 | down;
    path.quiet_steps = if_quiet > if_busy ? path.quiet_steps + 1 : 0;
    if (!down)
        return path;
    const float noise = (path.quiet_steps >= MIN_QUIET_STEPS ? quiet : busy) - gain_variance;
    const float kalman_gain = gain_variance / (gain_variance + noise / step_share(self));
    const float radians = kalman_gain * cimagf(times(left, conjf(path.gain))) /
                          larger(power_of(path.gain), track->power);
    path.turn += radians / TWO_PI * step_s(self) / TUNING_S;
    path.gain += kalman_gain * left;
    path.variance *= 1 - kalman_gain;
    return path;
}

/* Returns the best path. */
static const tone_path *search_step(const keyed_tone *self, tone_track *track, int64_t step)
{
    const size_t place = keyed_tone_place(step);
    tone_path next[2] = {{.score = -INFINITY}, {.score = -INFINITY}};
    for (int from = 0; from < 2; from++) {
        tone_path path = track->paths[from];
        path.gain = times(path.gain, turned(path.turn));
        path.variance = smaller(path.variance + track->fading * track->power, track->power);
        for (int down = 0; down < 2; down++) {
            const tone_path extended = extend(self, track, path, down, self->heard[place]);
            next[down] = extended.score > next[down].score ? extended : next[down];
        }
    }
    track->evidence[place] = larger(next[false].score, next[true].score);
    for (int down = 0; down < 2; down++) {
        track->paths[down] = next[down];
        track->paths[down].score -= track->evidence[place];
    }
    return &track->paths[next[true].score > next[false].score];
}

static void decide_step(const keyed_tone *self, tone_track *track, int64_t step)
{
    const tone_path *best = search_step(self, track, step);
    const int64_t decided = step - TONE_LAG_STEPS;
    if (decided < track->first)
        return;
    const size_t place = keyed_tone_place(decided);
    const float smoothing = (float)(step_s(self) / LEVEL_S);
    track->rebuilt[place] = 0;
    if (best->keying >> TONE_LAG_STEPS & 1) {
        track->rebuilt[place] = times(best->gain, turned(-best->turn * TONE_LAG_STEPS));
        track->power += smoothing * (larger(power_of(best->gain), self->noise) - track->power);
        track->down = decided;
    }
    track->remainder +=
        smoothing * (power_of(self->heard[place] - track->rebuilt[place]) - track->remainder);
}

static float complex phase_around(const float complex *spans, size_t count, size_t middle)
{
    float complex sum = 0;
    for (size_t i = middle - min_size(middle, PHASE_SPANS);
         i < min_size(middle + PHASE_SPANS, count); i++)
        sum += spans[i];
    return turned(cycles_of(sum));
}

/* The gain at step `first`, without deciding any keying. Sets the mean power of the steps. */
static float complex guess_gain(const keyed_tone *self, int64_t first, double turn, float *power)
{
    float complex spans[MAX_SPANS] = {0};
    const size_t count = (size_t)(self->end - first) / SPAN_STEPS;
    *power = 0;
    for (size_t i = 0; i < count * SPAN_STEPS; i++) {
        const float complex heard = self->heard[keyed_tone_place(first + (int64_t)i)];
        spans[i / SPAN_STEPS] += times(heard, turned(-turn * (double)i)) / SPAN_STEPS;
        *power += power_of(heard) / (float)(count * SPAN_STEPS);
    }
    float sizes[MAX_SPANS] = {0};
    for (size_t i = 0; i < count; i++)
        sizes[i] = larger(0, crealf(times(spans[i], conjf(phase_around(spans, count, i)))));
    return value_of_rank(sizes, (int)count, (int)((1 - DOWN_SHARE) * (double)count)) *
           phase_around(spans, count, 0);
}

/* Tracks are compared on the later half of their steps, by which time a new one has settled. */
static float later_evidence(const keyed_tone *self, const tone_track *track, int64_t first)
{
    float sum = 0;
    for (int64_t step = (first + self->end) / 2; step < self->end; step++)
        sum += track->evidence[keyed_tone_place(step)];
    return sum;
}

double keyed_tone_duty(const keyed_tone *self, const tone_track *track)
{
    const int64_t count = self->end - TONE_LAG_STEPS - track->first;
    int64_t down = 0;
    for (int64_t step = track->first; step < track->first + count; step++)
        down += keyed_tone_is_down(track, step);
    return down ? (double)down / (double)count : 0;
}

/* Decides the steps from `first` on as the rival track, starting from a guess. */
static void try_track(keyed_tone *self, int64_t first, double turn, double fading, float edge_cost)
{
    tone_track *rival = &self->rival;
    const float complex gain = guess_gain(self, first, turn, &rival->remainder);
    rival->first = rival->down = first;
    rival->edge_cost = edge_cost;
    rival->fading = (float)(fading * step_s(self));
    rival->power = larger(power_of(gain), self->noise);
    rival->remainder /= 2;
    for (unsigned down = 0; down < 2; down++)
        rival->paths[down] =
            (tone_path){0, down, times(gain, turned(-turn)), GUESS_ERROR * rival->power, turn, 0};
    for (int64_t step = first; step < self->end; step++)
        decide_step(self, rival, step);
}

void keyed_tone_lock(keyed_tone *self, double off_hz)
{
    const int64_t first = keyed_tone_latest(self, TONE_LOCK_STEPS);
    const double turn = off_hz * step_s(self);

    try_track(self, first, turn, fading_a_second[1], EDGE_COST);
    const bool is_carrier = keyed_tone_duty(self, &self->rival) > MAX_MORSE_DUTY;
    const float edge_cost = is_carrier ? CARRIER_EDGE_COST : EDGE_COST;
    /* Tracks with different edge costs cannot be compared, so the old one is then dropped. */
    self->is_locked &= self->track.edge_cost == edge_cost;
    for (size_t i = 0; i < COUNT_OF(fading_a_second); i++) {
        try_track(self, first, turn, fading_a_second[i], edge_cost);
        if (!self->is_locked || later_evidence(self, &self->rival, first) >
                                    later_evidence(self, &self->track, first) + CHANGE_COST)
            self->track = self->rival;
        self->is_locked = true;
    }
}

void keyed_tone_follow(keyed_tone *self, const history *audio)
{
    int64_t step = self->end;
    for (read_steps(self, audio); step < self->end; step++)
        decide_step(self, &self->track, step);
}

double keyed_tone_hz(const keyed_tone *self)
{
    return self->band.tone_hz + self->track.paths[true].turn / step_s(self);
}

/* A step's ramp reaches back into the two before it. */
int64_t keyed_tone_decided(const keyed_tone *self)
{
    return (self->end - TONE_LAG_STEPS - 2) * self->stride;
}

/* Each step is a burst with ramps of two steps, much like the 5 ms edges of a transmitter. */
void keyed_tone_subtract(const keyed_tone *self, int64_t first, int64_t end, float *audio)
{
    const double rate_hz = self->band.rate_hz;
    const double hz = keyed_tone_hz(self);
    const sampling at = {(double)first / rate_hz, rate_hz, 0, (size_t)(end - first)};
    for (int64_t step = first / self->stride - 1; step <= end / self->stride + 1; step++) {
        if (step < self->track.first || !keyed_tone_is_down(&self->track, step))
            continue;
        const double middle_s = keyed_tone_time_s(self, step);
        const float complex gain = self->track.rebuilt[keyed_tone_place(step)];
        const burst sent = {middle_s - step_s(self) / 2, middle_s + step_s(self) / 2,
                            2 * step_s(self), hz,
                            times(gain, turned((self->band.tone_hz - hz) * middle_s))};
        burst_subtract(&sent, &at, audio);
    }
}
