#include "rx/framing/start_stop/dropout.h"

/* In a gap both tones are under this share of the least that either has lately had. */
#define GAP_SHARE 0.1F
/*
 * The least level is taken over this many characters, so that a fading signal's dips are not gaps.
 */
enum { STEADY_CHARACTERS = 5 };
/* The sender may have been cut off in either of the last two: the gap itself can frame as one. */
enum { CUT_CHARACTERS = 2 };

static int64_t step_at(const bank *aimed, double time_s)
{
    return llround((time_s - bank_time_s(aimed, 0)) * aimed->baud * GRID_STEPS);
}

static float least_level(character_run run)
{
    float least = INFINITY;
    for (const envelope_character *each = run.characters; each < run.characters + run.count; each++)
        least = smaller(least, smaller(each->tones[MARK_TONE].on, each->tones[SPACE_TONE].on));
    return least;
}

/* The power of the stronger tone at a step, at the old sender's offset or the new sender's. */
static float power_at(const unit_scores *units, int64_t step, int old_offset, int new_offset)
{
    float most = 0;
    for (unsigned tone = 0; tone < TONES; tone++)
        most = larger(most, larger(unit_power(units, step, tone, old_offset),
                                   unit_power(units, step, tone, new_offset)));
    return most;
}

void dropout_note(const envelopes *heard, character_run before, envelope_character *next)
{
    if (next->arrives || next->run > 0 || before.count <= CUT_CHARACTERS)
        return;
    const character_run steady = run_end(
        (character_run){before.characters, before.count - CUT_CHARACTERS}, STEADY_CHARACTERS);
    if (!sender_is_machine(steady))
        return;
    const envelope_character *whole = &steady.characters[steady.count - 1];
    const float next_level = least_level((character_run){next, 1});
    const float gap_power = GAP_SHARE * smaller(least_level(steady), next_level);
    const int64_t start = step_at(&heard->bank, next->start_s);
    const int64_t first = step_at(&heard->bank, whole->end_s);
    for (int64_t step = start; step > first && step > heard->metric.steps - KEPT_STEPS; step--) {
        if (power_at(&heard->metric.units, step, whole->offset, next->offset) < gap_power) {
            next->arrives = true;
            next->lead_units = (float)(start - step) / GRID_STEPS;
            return;
        }
    }
}
