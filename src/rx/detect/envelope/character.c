#include "rx/detect/envelope/character.h"

#include <float.h>

/* An edge pulls a tone towards the other, so with close tones a lone unit counts this little. */
#define MIN_LONE_WEIGHT 0.05
/*
 * A character's few units may show less noise than there is, so its noise is taken to be at least
 * this share of the long-term estimate.
 */
#define MIN_NOISE_SHARE 0.7F
/*
 * A bit's margin is at most this many times the difference of its two tones' powers, because in
 * flutter a missing tone is weak evidence.
 */
#define DIRECT_TRUST 1.5F

/* Where a character lies in what was heard. */
typedef struct {
    const envelopes *heard;
    const frame_search *search;
    int64_t end;
    unsigned code;
} place;

static unsigned unit_count(const place *at)
{
    return at->search->format.bits + 2;
}

static int64_t unit_end(const place *at, unsigned unit)
{
    return at->end - (int64_t)(unit_count(at) - 1 - unit) * GRID_STEPS;
}

static bool is_on(const place *at, unsigned tone, unsigned unit)
{
    return unit_tone(at->code, at->search->format.bits, unit) == tone;
}

static unsigned in_bank(const place *at, unsigned tone)
{
    return (tone == MARK_TONE) == at->search->format.mark;
}

KERNEL void read_powers(const place *at, unsigned tone, int64_t step, float *restrict power)
{
    const unsigned own = in_bank(at, tone);
    FOR_EACH_OFFSET
        power[i] = unit_power(&at->heard->metric.units, step, own, i);
}

unsigned character_code(const envelopes *heard, const frame_search *search, int64_t end)
{
    return frame_search_code(search, &heard->metric.units, end);
}

KERNEL void add_to_spectrum(tone_sound *sound, const float *restrict power, float weight)
{
    FOR_EACH_OFFSET
        sound->spectrum[i] += weight * power[i];
    sound->weight += weight;
}

VECTORISED static tone_sound sound_of(const place *at, unsigned tone, int offset)
{
    const bank *aimed = &at->heard->bank;
    const size_t middle = kept(at->end - at->search->frame_steps / 2) / GRID_STEPS;
    const double closeness = fabs(bank_shift_hz(aimed)) / (CLOSE_TONES_BAUDS * aimed->baud);
    const float lone_weight = (float)clamp(closeness - 1, MIN_LONE_WEIGHT, 1);
    tone_sound sound = {.centre_hz = at->heard->tone_hz[middle][in_bank(at, tone)],
                        .noise = at->heard->metric.units.noise[middle][in_bank(at, tone)]};
    offset_row carrier;
    read_powers(at, tone, at->end, carrier);
    float units_on = 0, units_held = 0;
    for (unsigned unit = 0; unit < unit_count(at); unit++) {
        offset_row power;
        read_powers(at, tone, unit_end(at, unit), power);
        FOR_EACH_OFFSET
            carrier[i] = smaller(carrier[i], power[i]);
        if (!is_on(at, tone, unit)) {
            FOR_EACH_OFFSET
                sound.gaps[i] += power[i];
            continue;
        }
        sound.on += power[offset];
        units_on++;
        add_to_spectrum(&sound, power, lone_weight);
        if (unit > 0 && is_on(at, tone, unit - 1)) {
            read_powers(at, tone, unit_end(at, unit) - GRID_STEPS / 2, power);
            add_to_spectrum(&sound, power, 1 - lone_weight);
            FOR_EACH_OFFSET
                sound.held[i] += power[i];
            units_held++;
        }
    }
    sound.on /= units_on;
    FOR_EACH_OFFSET
        sound.gaps[i] /= (float)unit_count(at) - units_on;
    /* What is never off is a carrier, and must not draw the tone towards it. */
    for (int i = 0; closeness > 1 && i < OFFSETS; i++) {
        sound.spectrum[i] -= sound.weight * carrier[i];
        sound.held[i] -= units_held * carrier[i];
    }
    return sound;
}

/* Where a tone is strongest, next to the offset at which the pair was heard. */
static int own_offset(const tone_sound *sound, int offset)
{
    int top = offset;
    for (int i = offset - 1; i <= offset + 1; i++)
        top = i >= 0 && i < OFFSETS && sound->spectrum[i] > sound->spectrum[top] ? i : top;
    return top;
}

/* Sets a tone's amplitude in each unit, and returns the mean of those in which it is on. */
static float measure_sizes(float *size, const place *at, unsigned tone, int offset)
{
    float sum = 0;
    float count = 0;
    for (unsigned unit = 0; unit < unit_count(at); unit++) {
        size[unit] = sqrtf(
            unit_power(&at->heard->metric.units, unit_end(at, unit), in_bank(at, tone), offset));
        sum += is_on(at, tone, unit) ? size[unit] : 0;
        count += (float)is_on(at, tone, unit);
    }
    return sum / count;
}

/*
 * The search's scores are conservative, since they must suit any level. Once a character is read,
 * its own units give each tone's amplitude, and whatever those leave unexplained is its noise.
 */
static void measure_margins(const place *at, envelope_character *read)
{
    const float leak = sqrtf(at->heard->bank.leakage);
    float size[TONES][MAX_UNITS] = {0};
    float level[TONES];
    for (unsigned tone = 0; tone < TONES; tone++)
        level[tone] = measure_sizes(size[tone], at, tone, read->tones[tone].offset);
    float residue = 0;
    for (unsigned unit = 0; unit < unit_count(at); unit++) {
        const unsigned tone = is_on(at, MARK_TONE, unit);
        const float on = size[tone][unit];
        const float off = size[!tone][unit];
        residue += (on - level[tone]) * (on - level[tone]) +
                   (off - leak * level[tone]) * (off - leak * level[tone]);
        const float by_levels =
            level[tone] * (2 * on - level[tone]) - level[!tone] * (2 * off - level[!tone]);
        if (unit > 0 && unit + 1 < unit_count(at))
            read->bit_margins[unit - 1] = smaller(by_levels, DIRECT_TRUST * (on * on - off * off));
    }
    /*
     * Degrees of freedom: one for each unit of a tone that is off, and a half for each of a tone
     * that is on, less a half for each fitted level.
     */
    const float freedom = (float)unit_count(at) + (float)(unit_count(at) - TONES) / 2;
    const float floor = (read->tones[MARK_TONE].noise + read->tones[SPACE_TONE].noise) / TONES;
    const float noise = larger(residue / freedom, MIN_NOISE_SHARE * floor) + FLT_MIN;
    read->margin = INFINITY;
    for (unsigned bit = 0; bit < at->search->format.bits; bit++) {
        read->bit_margins[bit] = (1 - leak) * larger(0, read->bit_margins[bit]) / noise;
        read->margin = smaller(read->margin, read->bit_margins[bit]);
    }
}

envelope_character character_read(const envelopes *heard, const frame_search *search, int64_t end)
{
    const character_node *node = &search->nodes[kept(end)];
    const place at = {heard, search, end, character_code(heard, search, end)};
    const int64_t start = end - search->frame_steps;
    const int64_t arrived = node->best.from.arrived;
    envelope_character out = {
        .start_s = bank_time_s(&heard->bank, (double)start),
        .end_s = bank_time_s(&heard->bank, (double)end),
        .code = at.code,
        .gain = node->gain,
        .run = node->clock.run,
        .period_s =
            ((float)search->frame_steps + node->clock.rest) / (GRID_STEPS * heard->bank.baud),
        .arrives = arrived != LONG_AGO,
        .lead_units = arrived != LONG_AGO ? (float)(start - arrived) / GRID_STEPS : 0,
        .offset = node->offset,
    };
    for (unsigned tone = 0; tone < TONES; tone++) {
        tone_sound *sound = &out.tones[tone];
        *sound = sound_of(&at, tone, node->offset);
        sound->offset =
            bank_has_close_tones(&heard->bank) ? node->offset : own_offset(sound, node->offset);
    }
    measure_margins(&at, &out);
    return out;
}

symbol_shape character_shape(const envelope_character *read, const envelopes *heard,
                             const frame_search *search, int64_t end)
{
    const unsigned bits = search->format.bits;
    keyed_symbol symbol = {.end = end, .units = bits + 2, .mark = search->format.mark};
    for (unsigned unit = 0; unit < symbol.units; unit++)
        symbol.keying |= unit_tone(read->code, bits, unit) << unit;
    for (unsigned tone = 0; tone < TONES; tone++)
        symbol.offsets[tone] = read->tones[tone].offset;
    return shape_measure(heard, symbol);
}
