#include "rx/detect/envelope/qrm.h"

/* Keying's sidebands put less than this share of a sender's power in a tone's gaps... */
#define MIN_QRM_SHARE 0.1F
/* ...and so does its other tone, from this far away. */
#define PARTNER_BAUDS 1.5
/* Another signal is remembered through its pauses, and through an over that is far stronger. */
#define MEMORY_S 10.0
/*
 * The free range ends this many offsets short of another signal, which still leaks into the offset
 * next to it.
 */
enum { SHORT_OFFSETS = 2 };

static void follow_bank(qrm_map *self, const bank *aimed)
{
    const double moved = round((bank_middle_hz(aimed) - self->centre_hz) / bank_spacing_hz(aimed));
    const qrm_map old = *self;
    self->centre_hz += moved * bank_spacing_hz(aimed);
    for (int i = 0; moved != 0 && i < OFFSETS; i++)
        self->until_s[i] = i + moved >= 0 && i + moved < OFFSETS ? old.until_s[i + (int)moved] : 0;
}

void qrm_note(qrm_map *self, const envelopes *heard, character_run run,
              const sender_estimate *sender)
{
    const bank *aimed = &heard->bank;
    /* Close tones sound in each other's gaps, and with one tone there is none to compare. */
    if (bank_has_close_tones(aimed) || heard->metric.only != RTTY_TONES_BOTH)
        return;
    offset_row gaps[TONES] = {0};
    float least = 0;
    for (size_t n = 0; n < run.count; n++) {
        for (unsigned tone = 0; tone < TONES; tone++) {
            const tone_sound *sound = &run.characters[n].tones[tone];
            FOR_EACH_OFFSET
                gaps[tone][i] += sound->gaps[i];
            least += (MIN_QRM_SHARE * sound->on + sound->noise) / TONES;
        }
    }
    follow_bank(self, aimed);
    const envelope_character *newest = &run.characters[run.count - 1];
    for (int i = 0; i < OFFSETS; i++) {
        const unsigned tone = gaps[MARK_TONE][i] > gaps[SPACE_TONE][i];
        const double hz =
            newest->tones[tone].centre_hz + (i - CENTRE_OFFSET) * bank_spacing_hz(aimed);
        if (gaps[tone][i] - UNEVEN_NOISE * gaps[!tone][i] > least &&
            fabs(hz - sender->tone_hz[!tone]) > PARTNER_BAUDS * aimed->baud)
            self->until_s[i] = newest->end_s + MEMORY_S;
    }
    self->sender_hz = middle_of(sender->tone_hz);
}

double qrm_free_hz(const qrm_map *self, const bank *aimed, int end, double now_s)
{
    const int way = end == LOW_END ? -1 : 1;
    const double spacing_hz = bank_spacing_hz(aimed);
    const double sender_hz = greater(0, way * (self->sender_hz - bank_middle_hz(aimed)));
    double nearest_hz = INFINITY;
    for (int i = 0; i < OFFSETS; i++) {
        if (self->until_s[i] <= greater(now_s, 0))
            continue;
        const double away_hz =
            way * (self->centre_hz + (i - CENTRE_OFFSET) * spacing_hz - bank_middle_hz(aimed));
        nearest_hz = away_hz > sender_hz ? fmin(nearest_hz, away_hz) : nearest_hz;
    }
    return greater(nearest_hz - SHORT_OFFSETS * spacing_hz, sender_hz + spacing_hz);
}
