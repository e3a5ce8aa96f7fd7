#include "rx/detect/sequence/examples.h"

#include "dsp/phasor.h"

/* Wider than the timing error of a weak character, and narrower than most pauses. */
#define CLOCK_SLACK_UNITS 0.22

enum { PART_STEPS = UNIT_STEPS / MAX_PARTS };

void examples_add(examples *self, const baseband *heard, unsigned units, int64_t step,
                  unsigned pattern)
{
    example *added = &self->ring[self->total++ % MAX_EXAMPLES];
    added->start_s = baseband_time_s(heard, step);
    added->unit_s =
        (baseband_time_s(heard, step + (int64_t)units * UNIT_STEPS) - added->start_s) / units;
    for (unsigned i = 0; i < units; i++, step += UNIT_STEPS) {
        heard_unit *unit = &added->units[i];
        unit->tone = pattern >> i & 1;
        unit->mixer_cycles = heard->cycles[unit->tone][recent(step + UNIT_STEPS / 2)];
        unit->mixer_hz =
            (unit->mixer_cycles - heard->cycles[unit->tone][recent(step)]) * 2 / added->unit_s;
        const float complex apart =
            turned(heard->cycles[!unit->tone][recent(step + UNIT_STEPS / 2)] - unit->mixer_cycles);
        for (unsigned antenna = 0; antenna < heard->antennas; antenna++) {
            unit->mean[antenna] = baseband_mean(heard, antenna, unit->tone, step, UNIT_STEPS);
            for (int part = 0; part < MAX_PARTS; part++)
                unit->parts[antenna][part] = baseband_mean(
                    heard, antenna, unit->tone, step + (int64_t)part * PART_STEPS, PART_STEPS);
            const float complex off = baseband_mean(heard, antenna, !unit->tone, step, UNIT_STEPS);
            unit->off_power[antenna] = power_of(off);
            unit->leak[antenna] = times(times(off, conjf(unit->mean[antenna])), apart);
            for (unsigned tone = 0; tone < TONES; tone++)
                unit->edge_size[antenna][tone] = sqrtf(power_of(
                    baseband_mean(heard, antenna, tone, step - UNIT_STEPS / 2, UNIT_STEPS)));
        }
    }
}

void examples_align(examples *self, const model *params)
{
    const size_t count = examples_count(self);
    for (size_t n = 0; n < count; n++) {
        example *each = &self->ring[n];
        for (unsigned i = 0; i < params->bits + 2; i++) {
            heard_unit *unit = &each->units[i];
            const double t = each->start_s + (i + 0.5) * each->unit_s - params->tone_s;
            const double cycles =
                (params->tone_hz[unit->tone] + params->drift_hz_per_s * t / 2) * t;
            unit->alignment = turned(unit->mixer_cycles - cycles);
            const double off_hz =
                unit->mixer_hz - params->tone_hz[unit->tone] - params->drift_hz_per_s * t;
            unit->half_turn = phasor(1, (float)(M_PI * off_hz * each->unit_s)); /* a small angle */
        }
    }
}

double examples_gap_s(const examples *self, size_t index)
{
    return index ? examples_at(self, index)->start_s - examples_at(self, index - 1)->start_s
                 : INFINITY;
}

bool examples_on_clock(const examples *self, size_t index, const model *params)
{
    return fabs(examples_gap_s(self, index) - params->period_s) * params->baud < CLOCK_SLACK_UNITS;
}
