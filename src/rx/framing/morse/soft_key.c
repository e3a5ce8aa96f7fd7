#include "rx/framing/morse/soft_key.h"

#include "base/numbers.h"
#include "dsp/vector.h"

#define CHUNK_S (KEY_CHUNK * KEY_STEP_S)
/* A run with less evidence than this would never be worth its two edges. In nats. */
#define MIN_EVIDENCE 0.25F
/* The error of a length is about the time in which a mark gains this many nats, up to a limit. */
#define JITTER_NATS 3.5F
#define MAX_JITTER_S 0.012F

bool soft_key_init(soft_key *self, double rate_hz)
{
    return pitch_meter_init(&self->meter) && tuner_init(&self->tuner, rate_hz, KEY_REACH_HZ);
}

void soft_key_free(soft_key *self)
{
    pitch_meter_free(&self->meter);
    tuner_free(&self->tuner);
}

void soft_key_start(soft_key *self, const history *audio, double pitch_hz, double from_s)
{
    tuner_start(&self->tuner, pitch_hz, KEY_REACH_HZ / 2, KEY_REACH_HZ);
    self->audio = audio;
    self->from_s = from_s;
    self->to_s = INFINITY;
    self->chunks = 0;
    self->heard = (key_window){.first = KEY_BEFORE, .end = KEY_BEFORE};
    self->noise = (key_noise){0};
    self->levels = (key_levels){0};
    *self->measures = (key_measure){.pitch_hz = pitch_hz};
    self->run = (keyed_run){.end_s = from_s};
    self->counter_evidence = self->last_llr = 0;
}

double soft_key_weighed_s(const soft_key *self)
{
    return self->from_s + (double)self->chunks * CHUNK_S;
}

static double time_of_step(const soft_key *self, int step)
{
    return soft_key_weighed_s(self) + (step - KEY_BEFORE) * KEY_STEP_S;
}

/* The first step of the window that lies after a time. */
static int step_after(const soft_key *self, double time_s)
{
    return (int)clamp(ceil((time_s - time_of_step(self, 0)) / KEY_STEP_S), 0, KEY_WINDOW);
}

/* The tuner reads this far ahead. */
static double tuner_lag_s(const soft_key *self)
{
    return (double)(self->tuner.length - self->tuner.reach + 1) / self->tuner.rate_hz;
}

void soft_key_end_at(soft_key *self, double to_s)
{
    const double audio_s = (double)self->audio->end / self->tuner.rate_hz;
    self->to_s = fmin(to_s, audio_s - tuner_lag_s(self));
    key_window *heard = &self->heard;
    for (const int end = step_after(self, self->to_s); heard->end > end;)
        heard->baseband[--heard->end] = 0;
    heard->first = heard->first < heard->end ? heard->first : heard->end;
}

static void fill_window(soft_key *self)
{
    key_window *heard = &self->heard;
    const int end = step_after(self, self->to_s);
    const double rate_hz = self->tuner.rate_hz;
    if (end <= heard->end)
        return;
    tuner_read(&self->tuner, self->audio, time_of_step(self, heard->end) * rate_hz,
               KEY_STEP_S * rate_hz, (size_t)(end - heard->end), heard->baseband + heard->end);
    heard->end = end;
}

static void follow_pitch(soft_key *self)
{
    const double offset_hz = pitch_meter_offset_hz(&self->meter, &self->heard, self->noise.power);
    if (offset_hz == 0)
        return;
    coherence_retune(&self->heard, offset_hz, self->heard.end);
    tuner_retune(&self->tuner, self->tuner.tone_hz + offset_hz,
                 time_of_step(self, self->heard.end) * self->tuner.rate_hz);
}

/*
 * The evidence that a mark at the present level gains each second: its power over the noise
 * density.
 */
static float nats_per_s(const soft_key *self)
{
    return self->levels.level * self->levels.level / self->noise.power * (float)KEY_BANDWIDTH_HZ;
}

static void take_step(soft_key *self, double time_s, float llr, fist *search)
{
    keyed_run *run = &self->run;
    const float against = run->is_mark ? -llr : llr;
    if (self->counter_evidence == 0 && against > 0)
        run->end_s = time_s - KEY_STEP_S * smaller(llr / (llr - self->last_llr), 1);
    self->last_llr = llr;
    self->counter_evidence += against;
    if (self->counter_evidence < 0) {
        run->evidence -= self->counter_evidence;
        self->counter_evidence = 0;
    } else if (self->counter_evidence > MIN_EVIDENCE) {
        run->jitter_s = smaller(JITTER_NATS / nats_per_s(self), MAX_JITTER_S);
        fist_push(search, *run);
        self->run_from_s = run->end_s;
        *run = (keyed_run){
            .is_mark = !run->is_mark, .end_s = time_s, .evidence = self->counter_evidence};
        self->counter_evidence = 0;
    }
}

static void slide_window(soft_key *self)
{
    key_window *heard = &self->heard;
    memmove(heard->baseband, heard->baseband + KEY_CHUNK,
            (KEY_WINDOW - KEY_CHUNK) * sizeof *heard->baseband);
    memset(heard->baseband + KEY_WINDOW - KEY_CHUNK, 0, KEY_CHUNK * sizeof *heard->baseband);
    heard->first = heard->first > KEY_CHUNK ? heard->first - KEY_CHUNK : 0;
    heard->end = heard->end > KEY_CHUNK ? heard->end - KEY_CHUNK : 0;
    self->chunks++;
}

bool soft_key_advance(soft_key *self, double heard_s, fist *search)
{
    /* At the end of a turn a little silence is weighed too, which closes the last mark. */
    const double closing_s = 4 * KEY_STEP_S;
    if (isinf(self->to_s) ? time_of_step(self, KEY_WINDOW) + tuner_lag_s(self) > heard_s
                          : soft_key_weighed_s(self) > self->to_s + closing_s)
        return false;
    float amplitudes[KEY_WINDOW], llr[KEY_CHUNK];
    fill_window(self);
    if (self->chunks == 0)
        key_noise_measure(&self->noise, &self->heard, INFINITY);
    follow_pitch(self);
    key_noise_measure(&self->noise, &self->heard, coherence_detect(&self->heard, amplitudes));
    coherence_add_envelope(&self->heard, &self->noise, amplitudes);
    levels_weigh(&self->levels, &self->heard, &self->noise, amplitudes, llr);
    self->measures[self->chunks % KEPT_MEASURES] = (key_measure){
        self->tuner.tone_hz, power_to_db(nats_per_s(self) / SNR_BANDWIDTH_HZ), self->levels.level};
    const double first_s = soft_key_weighed_s(self);
    slide_window(self);
    for (int i = 0; i < KEY_CHUNK; i++)
        take_step(self, first_s + i * KEY_STEP_S, llr[i], search);
    return true;
}

key_measure soft_key_measure_at(const soft_key *self, double time_s)
{
    const double newest = fmax(0, (double)self->chunks - 1);
    const double oldest = fmax(0, (double)self->chunks - KEPT_MEASURES);
    return self->measures[(int64_t)clamp((time_s - self->from_s) / CHUNK_S, oldest, newest) %
                          KEPT_MEASURES];
}
