#include "rx/cancel/vetting.h"

#include "dsp/phasor.h"

/* Under this SNR of a unit nothing could be read, and a source is only fitted to noise. */
#define MIN_UNIT_SNR 4.0
/* Fading seldom leaves one tone with less than this share of the other, for a whole over. */
#define MIN_TONE_BALANCE 0.03
/* Senders on one frequency have shifts within this share of one another. */
#define SHIFT_TOLERANCE 0.25
/* The keying of unrelated senders is seldom this correlated, even if they share a clock. */
#define GHOST_CORRELATION 0.75
/*
 * A source is another's residue if it has under this share of the other's power, and both of its
 * tones are within SAME_TONE_HZ of the other's.
 */
#define RESIDUE_SHARE 0.02F
#define SAME_TONE_HZ 1.5
/* Beats are measured within spans of this many units, in which fading changes little. */
#define BEAT_UNITS 4.0
/*
 * Only this share of the expected beats need be seen. For half of the time two senders are on the
 * same tone, where they beat too slowly to show.
 */
#define MIN_BEAT_SHARE 0.3

/* The SNR is a geometric mean, since a sender must be readable for most of its time. */
static bool is_readable(const mixture *mix, const source *sender)
{
    double log_snr = 0;
    double power[TONES] = {0};
    size_t count = 0;
    for (size_t slot = 0; slot < sender->slot_count; slot++) {
        const size_t sample = sampling_index(&mix->at, source_slot_s(sender, slot));
        if (!is_keyed(sender->sent[slot]) || sample == mix->at.count)
            continue;
        const double own = power_of(sender->amplitude[slot]);
        log_snr += log1p(own / mix->noise[sample] * mix->at.rate_hz / sender->baud);
        power[tone_of(sender->sent[slot])] += own;
        count++;
    }
    return count >= MIN_KEYED_SLOTS && expm1(log_snr / (double)count) > MIN_UNIT_SNR &&
           fmin(power[0], power[1]) > MIN_TONE_BALANCE * fmax(power[0], power[1]);
}

/* The slot that a time lies in, looking on from an earlier one. */
static size_t slot_at(const source *sender, double time_s, size_t slot)
{
    while (slot + 1 < sender->slot_count && source_slot_s(sender, slot + 1) <= time_s)
        slot++;
    return slot;
}

/* The magnitude of the correlation of two sources' keying, over the keyed slots of the first. */
static double keying_correlation(const source *a, const source *b)
{
    double agreement = 0;
    size_t keyed = 0;
    for (size_t slot = 0, other = 0; slot < a->slot_count; slot++) {
        other = slot_at(b, source_slot_s(a, slot) + 0.5 / a->baud, other);
        keyed += is_keyed(a->sent[slot]);
        if (is_keyed(a->sent[slot]) && is_keyed(b->sent[other]))
            agreement += a->sent[slot] == b->sent[other] ? 1 : -1;
    }
    return keyed ? fabs(agreement) / (double)keyed : 0;
}

/*
 * A ghost is a source fitted to what another's model misses, such as an echo or the edges. It has
 * the keying or the tones of the real sender.
 */
static bool is_ghost_of(const source *faint, const source *loud)
{
    const bool has_its_tones =
        fabs(faint->tone_hz[MARK_TONE] - loud->tone_hz[MARK_TONE]) < SAME_TONE_HZ &&
        fabs(faint->tone_hz[SPACE_TONE] - loud->tone_hz[SPACE_TONE]) < SAME_TONE_HZ;
    return (has_its_tones && faint->power < RESIDUE_SHARE * loud->power) ||
           (faint->power <= loud->power && keying_correlation(faint, loud) > GHOST_CORRELATION);
}

static bool share_a_clock(const source *a, const source *b)
{
    const size_t last_frame = (a->slot_count - 1) / a->frame_slots * a->frame_slots;
    const double first_s = remainder(a->epoch_s - b->epoch_s, b->period_s);
    const double last_s = remainder(source_slot_s(a, last_frame) - b->epoch_s, b->period_s);
    return fmax(fabs(first_s), fabs(last_s)) * a->baud < SAME_START_UNITS;
}

/* Two senders may share a clock by chance. A third there is only a blend of those two. */
bool source_is_real(const mixture *mix, const source *sender, const sender_prior *prior)
{
    size_t on_its_clock = 0;
    for (const source *other = mix->sources; other < mix->sources + mix->source_count; other++) {
        on_its_clock += share_a_clock(sender, other);
        if (on_its_clock > 2 || (other != sender && is_ghost_of(sender, other)))
            return false;
    }
    const double shift_share = (sender->tone_hz[SPACE_TONE] - sender->tone_hz[MARK_TONE]) /
                               (prior->tone_hz[SPACE_TONE] - prior->tone_hz[MARK_TONE]);
    return fabs(shift_share - 1) < SHIFT_TOLERANCE && is_readable(mix, sender);
}

/* The variance of the power that the sources should give at a time: twice each pair's product. */
static double beats_at(const mixture *mix, double time_s, size_t *slots)
{
    double sum = 0;
    double squares = 0;
    for (size_t i = 0; i < mix->source_count; i++) {
        const source *each = &mix->sources[i];
        slots[i] = slot_at(each, time_s, slots[i]);
        const double power =
            each->sent[slots[i]] == SENT_NOTHING ? 0 : power_of(each->amplitude[slots[i]]);
        sum += power;
        squares += power * power;
    }
    return sum * sum - squares;
}

bool sources_beat(const mixture *mix)
{
    const size_t span = (size_t)(BEAT_UNITS * mix->at.rate_hz / mix->sources->baud);
    size_t slots[MAX_SOURCES] = {0};
    double seen = 0;
    double expected = 0;
    for (size_t first = 0; first + span <= mix->at.count; first += span) {
        double mean = 0;
        double mean_square = 0;
        double beats = 0;
        double noise = 0;
        for (size_t i = first; i < first + span; i++) {
            const double power = power_of(mix->heard[i]);
            mean += power / (double)span;
            noise += power_of(mix->residual[i]) / (double)span;
            mean_square += power * power / (double)span;
            beats +=
                beats_at(mix, mix->at.from_s + (double)i / mix->at.rate_hz, slots) / (double)span;
        }
        /* Noise beats with the signal too. Spans count by how much their sources should beat. */
        noise = fmin(noise, mean);
        const double variance = mean_square - mean * mean - noise * (2 * mean - noise);
        const double scale = 1 / (mean * mean + MIN_NOISE);
        const double depth = fmin(beats * scale, 1);
        seen += depth * fmin(variance * scale, 1);
        expected += depth * depth;
    }
    return seen > MIN_BEAT_SHARE * expected;
}
