#include "rx/framing/classic/slicer.h"

/* A peak charges slowly enough to average the noise, and lasts for a character or two. */
#define ATTACK_UNITS 1.5
#define DECAY_UNITS 12.0
/* Enough for a peak to charge before the mark that precedes a start bit is judged. */
#define DELAY_UNITS 2.5
/* Peaks within this ratio count as equal: so small a difference is mostly their own noise. */
#define EVEN_RATIO 1.3F

void slicer_init(slicer *self, const rtty_receiver_config *config, const pace *timing,
                 unsigned character_units)
{
    const double hold_steps =
        fmax(config->mark_hold_s / timing->step_s, (character_units + 1) * timing->unit_steps);
    *self = (slicer){
        /* A single tone can be sliced only against its own peak, which needs ATC. */
        .atc = config->atc || config->only != RTTY_TONES_BOTH,
        .enabled = {{[MARK_TONE] = tone_is_used(MARK_TONE, config->only),
                     [SPACE_TONE] = tone_is_used(SPACE_TONE, config->only)}},
        /* An edge takes a unit to cross the whole swing, and a mark has two edges. */
        .bias = (float)(config->bias_percent / 100 / 2),
        .attack = pace_lag(timing, ATTACK_UNITS),
        .decay = pace_lag(timing, DECAY_UNITS),
        .delay_steps = pace_steps(timing, DELAY_UNITS),
        .hold_steps = config->mark_hold_s > 0 ? (unsigned)hold_steps : 0,
    };
}

static void follow_peaks(slicer *self, tone_levels level)
{
    for (int tone = 0; tone < TONES; tone++) {
        const float rise = self->enabled.of[tone] * level.of[tone] - self->peak.of[tone];
        self->peak.of[tone] += rise * (rise > 0 ? self->attack : self->decay);
    }
}

static float hold_mark(slicer *self, float margin)
{
    if (margin >= 0)
        self->spacing_steps = 0;
    else if (self->spacing_steps < self->hold_steps)
        self->spacing_steps++;
    else if (self->hold_steps)
        return 0;
    return margin;
}

/* Returns the levels that are now due to be judged, with both tones counting alike. */
static slicer_output take_levels(slicer *self, tone_levels smoothed)
{
    follow_peaks(self, smoothed);
    self->history[self->steps % SLICER_HISTORY] = smoothed;
    return (slicer_output){.level =
                               self->history[(self->steps++ - self->delay_steps) % SLICER_HISTORY],
                           .weight = {{1, 1}}};
}

slicer_output slicer_step(slicer *self, tone_levels smoothed)
{
    slicer_output out = take_levels(self, smoothed);
    const float *peak = self->peak.of;
    const float higher = peak[MARK_TONE] > peak[SPACE_TONE] ? peak[MARK_TONE] : peak[SPACE_TONE];
    for (int tone = 0; self->atc && higher > 0 && tone < TONES; tone++) {
        const float share = EVEN_RATIO * peak[tone] / higher;
        out.weight.of[tone] = share < 1 ? share : 1;
    }
    const float *weight = out.weight.of;
    const float top = weight[MARK_TONE] * weight[MARK_TONE] * higher;
    const float bottom = -weight[SPACE_TONE] * weight[SPACE_TONE] * higher;
    out.threshold = (top + bottom) / 2 - self->bias * (top - bottom);
    out.margin = hold_mark(self, weight[MARK_TONE] * out.level.of[MARK_TONE] -
                                     weight[SPACE_TONE] * out.level.of[SPACE_TONE] - out.threshold);
    return out;
}

slicer_output slicer_step_polar(slicer *self, tone_levels smoothed, float polar)
{
    slicer_output out = take_levels(self, smoothed);
    const float higher = fmaxf(self->peak.of[MARK_TONE], self->peak.of[SPACE_TONE]);
    out.threshold = -self->bias * 2 * higher;
    out.margin = hold_mark(self, polar * higher - out.threshold);
    return out;
}

float slicer_strength(const slicer *self)
{
    return self->peak.of[MARK_TONE] * self->peak.of[MARK_TONE] +
           self->peak.of[SPACE_TONE] * self->peak.of[SPACE_TONE];
}
