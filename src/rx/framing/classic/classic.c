#include "rx/framing/classic/classic.h"

#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "base/numbers.h"
#include "code/signal.h"
#include "rx/framing/classic/afc.h"
#include "rx/framing/classic/carrier.h"
#include "rx/framing/classic/discriminator.h"
#include "rx/framing/classic/limiter.h"
#include "rx/framing/classic/low_pass.h"
#include "rx/framing/classic/meter.h"

typedef struct {
    float *input; /* one step's samples, as they gather */
    limiter limiter;
    float *limited;
    filters filters;
    phasors filtered;
    low_pass low_pass;
    discriminator discriminator;
    slicer slicer;
    slicer_output sliced;
} antenna;

typedef struct {
    const rtty_receiver_config *config;
    double rate_hz;
    frame_sink sink;
    unsigned antenna_count;
    antenna antennas[MAX_ANTENNAS];
    float *taps;

    pace timing;
    double start_s;
    unsigned gathered;
    float silent_level;
    double silent_s;
    carrier carrier;
    afc afc;
    uart uart;
    meter meter;
    squelch squelch;
    unsigned regenerated; /* the last character with its start and stop, for the UART's tap */
    double regenerated_units;
} classic;

/*
 * Noise closes the squelch by its characters, and cancels in the frequency control. Silence does
 * neither: it has no characters, and the least hum or offset in it reads as a steady tone.
 */
#define SILENT_SHARE 0.02 /* of the last character's level */
#define SILENCE_S 0.5

static void classic_destroy(void *state)
{
    classic *self = state;
    for (unsigned i = 0; self && i < self->antenna_count; i++) {
        free(self->antennas[i].input);
        free(self->antennas[i].limited);
        filters_destroy(&self->antennas[i].filters);
    }
    if (self)
        free(self->taps);
    free(self);
}

static void *classic_create(const rtty_receiver_config *config, double working_rate_hz,
                            frame_sink sink)
{
    classic *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->config = config;
    self->rate_hz = working_rate_hz;
    self->sink = sink;
    self->antenna_count = config->diversity ? MAX_ANTENNAS : 1;
    /* A speed that was found may lie somewhat below the slowest that can be told. */
    const unsigned max_step_samples = pace_for(working_rate_hz, MIN_BAUD / 2.0).step_samples;
    self->taps = calloc(max_step_samples, RTTY_TAP_COUNT * sizeof *self->taps);
    bool made = self->taps;
    for (unsigned i = 0; i < self->antenna_count; i++) {
        antenna *side = &self->antennas[i];
        side->input = calloc(max_step_samples + VECTOR_WIDTH, sizeof(float));
        side->limited = calloc(max_step_samples + VECTOR_WIDTH, sizeof(float));
        made = filters_create(&side->filters, max_step_samples) && side->input && side->limited &&
               made;
    }
    if (made)
        return self;
    classic_destroy(self);
    return NULL;
}

static void classic_tune(void *state, const briefing *known)
{
    classic *self = state;
    const rtty_signal *signal = &known->signal;
    const rtty_receiver_config *config = self->config;
    const double tone_hz[TONES] = {[MARK_TONE] = signal->mark_hz, [SPACE_TONE] = signal->space_hz};
    const unsigned bits = signal_bits(signal);
    self->timing = pace_for(self->rate_hz, signal->baud);
    self->start_s = known->start_s;
    self->gathered = 0;
    self->silent_level = 0;
    self->silent_s = 0;
    self->regenerated_units = INFINITY;
    for (unsigned i = 0; i < self->antenna_count; i++) {
        antenna *side = &self->antennas[i];
        memset(side->input + self->timing.step_samples, 0, VECTOR_WIDTH * sizeof(float));
        limiter_init(&side->limiter, config->limiter, &self->timing);
        filters_start(&side->filters, &self->timing, tone_hz, config->balance_db);
        low_pass_init(&side->low_pass, &self->timing);
        discriminator_start(&side->discriminator, &self->timing, tone_hz);
        slicer_init(&side->slicer, config, &self->timing, 1 + bits);
    }
    carrier_init(&self->carrier, &self->timing, 1 + bits);
    afc_init(&self->afc, &self->timing, tone_hz, config->afc_hz);
    uart_init(&self->uart, &self->timing, bits, config->range_percent);
    meter_init(&self->meter, &self->timing, signal, &self->antennas[0].filters);
    squelch_init(&self->squelch, config->squelch, self->sink);
}

/* How far the slicer's output lags the audio. */
static double delay_steps(const classic *self)
{
    const antenna *side = &self->antennas[0];
    return filters_delay_steps(&side->filters) + low_pass_delay_steps(&side->low_pass) +
           side->slicer.delay_steps;
}

/* The moment in the audio that the slicer judged at this step. */
static double time_of(const classic *self, double step)
{
    return self->start_s + fmax(step + 1 - delay_steps(self), 0) * self->timing.step_s;
}

static void deliver(classic *self, const uart_character *character)
{
    const contrast seen = contrast_of(character);
    frame received = {.code = character->code,
                      .start_s = time_of(self, character->start_step - self->timing.unit_steps / 2),
                      .framing_error = character->framing_error,
                      .measured = {.mark_hz = self->afc.measured_hz[MARK_TONE],
                                   .space_hz = self->afc.measured_hz[SPACE_TONE]}};
    meter_read(&self->meter, character, seen, &received);
    squelch_offer(&self->squelch, &received, seen);
    if (self->sink.on_hold && (!self->squelch.open || self->squelch.held_count > 0))
        self->sink.on_hold(self->sink.context, &received);
    if (!self->squelch.open)
        uart_forget_rhythm(&self->uart);
    self->regenerated = (character->code | 1U << self->uart.bits) << 1;
    self->regenerated_units = 0;
    self->silent_level = (float)(SILENT_SHARE * sqrt(seen.on));
}

static bool discriminates(const classic *self)
{
    return self->config->detector == RTTY_DETECTOR_DISCRIMINATOR;
}

static float low_pass_tap(const classic *self, const antenna *side, int tone)
{
    return discriminates(self) ? side->discriminator.diode_volts.of[tone] / (2 * DIODE_VOLTS)
                               : side->low_pass.output.of[tone];
}

static void show_taps(classic *self, antenna *side)
{
    const bool regenerated_mark = self->regenerated_units > self->uart.bits + 1 ||
                                  self->regenerated >> (unsigned)self->regenerated_units & 1;
    self->regenerated_units += 1 / self->timing.unit_steps;
    for (unsigned i = 0; i < self->timing.step_samples; i++) {
        float *tap = self->taps + (size_t)i * RTTY_TAP_COUNT;
        tap[RTTY_TAP_INPUT] = side->input[i];
        tap[RTTY_TAP_LIMITER] = side->limited[i];
        for (int tone = 0; tone < TONES; tone++) {
            const float filtered = filters_waveform(&side->filters, side->filtered, tone, i);
            const int after_mark = tone == SPACE_TONE; /* each space tap follows its mark tap */
            tap[RTTY_TAP_MARK_FILTER + after_mark] = filtered;
            tap[RTTY_TAP_MARK_RECTIFIER + after_mark] = fabsf(filtered);
            tap[RTTY_TAP_MARK_LOW_PASS + after_mark] = low_pass_tap(self, side, tone);
        }
        tap[RTTY_TAP_THRESHOLD] = side->sliced.threshold;
        tap[RTTY_TAP_SLICER] = side->sliced.margin >= 0 ? 0.5F : -0.5F;
        tap[RTTY_TAP_UART] = regenerated_mark ? 0.5F : -0.5F;
    }
    self->config->on_taps(self->config->context, self->taps, self->timing.step_samples);
}

static void detect(const classic *self, antenna *side)
{
    limiter_step(&side->limiter, side->input, side->limited, self->timing.step_samples);
    side->filtered = filters_step(&side->filters, side->limited);
    const tone_levels smoothed = low_pass_step(&side->low_pass, rectify(side->filtered));
    if (discriminates(self)) {
        discriminator_step(&side->discriminator, side->limited);
        side->sliced = slicer_step_polar(
            &side->slicer, smoothed, discriminator_output(&side->discriminator, delay_steps(self)));
    } else {
        side->sliced = slicer_step(&side->slicer, smoothed);
    }
}

static void retune(classic *self)
{
    for (antenna *side = self->antennas; side < self->antennas + self->antenna_count; side++) {
        filters_retune(&side->filters, self->afc.tuned_hz);
        if (discriminates(self))
            discriminator_retune(&side->discriminator, self->afc.tuned_hz);
    }
}

static void watch_for_silence(classic *self, const slicer_output *sliced)
{
    const bool silent =
        sliced->level.of[MARK_TONE] + sliced->level.of[SPACE_TONE] < self->silent_level;
    self->silent_s = silent ? self->silent_s + self->timing.step_s : 0;
    if (self->silent_s > SILENCE_S)
        squelch_close(&self->squelch);
}

/* The next station will have its own tones and its own rhythm. */
static void watch_carrier(classic *self, const slicer_output *sliced)
{
    if (!carrier_is_gone(&self->carrier, sliced->level, self->squelch.signal_power) ||
        !self->squelch.open)
        return;
    squelch_close(&self->squelch);
    uart_forget_rhythm(&self->uart);
    afc_forget(&self->afc);
}

static void take_step(classic *self)
{
    self->gathered = 0;
    antenna *best = &self->antennas[0];
    for (antenna *side = best; side < self->antennas + self->antenna_count; side++) {
        detect(self, side);
        if (side != best && slicer_strength(&side->slicer) > slicer_strength(&best->slicer))
            best = side;
    }
    uart_character character;
    if (uart_step(&self->uart, &best->sliced, &character))
        deliver(self, &character);
    watch_carrier(self, &best->sliced);
    watch_for_silence(self, &best->sliced);
    if (self->config->on_taps)
        show_taps(self, best);
    if (self->silent_s > 0)
        return;
    if (self->afc.wait_steps == 0)
        meter_listen(&self->meter, &best->filters);
    if (afc_step(&self->afc, &best->filters))
        retune(self);
}

static void classic_push(void *state, audio_block audio)
{
    classic *self = state;
    for (size_t done = 0; done < audio.count;) {
        const size_t count =
            min_size(audio.count - done, self->timing.step_samples - self->gathered);
        for (unsigned i = 0; i < self->antenna_count; i++)
            memcpy(self->antennas[i].input + self->gathered, audio.side[i] + done,
                   count * sizeof(float));
        done += count;
        self->gathered += (unsigned)count;
        if (self->gathered == self->timing.step_samples)
            take_step(self);
    }
}

/* Silence pushes the last of the audio through the delays, and past the UART's look ahead. */
static void classic_finish(void *state)
{
    classic *self = state;
    const double steps = delay_steps(self) + 1.25 * self->timing.unit_steps;
    for (unsigned step = 0; step < steps; step++) {
        for (unsigned i = 0; i < self->antenna_count; i++)
            memset(self->antennas[i].input + self->gathered, 0,
                   (self->timing.step_samples - self->gathered) * sizeof(float));
        take_step(self);
    }
}

const demodulator classic_demodulator = {
    .name = "classic",
    .create = classic_create,
    .tune = classic_tune,
    .push = classic_push,
    .finish = classic_finish,
    .destroy = classic_destroy,
};
