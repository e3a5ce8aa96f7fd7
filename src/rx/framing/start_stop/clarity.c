#include "rx/framing/start_stop/clarity.h"

/* A character is sure with this margin, if its SNR is enough for its own few units to show it. */
#define SURE_MARGIN 12.0
#define SURE_UNIT_SNR 12.0
/* On a steady path this certainty will do, since luck does not lift a whole run of margins. */
#define CLEAR_CERTAINTY 0.55

/* Noise does not change a clear tone's power by this ratio, and fading does within seconds. */
#define FADE_RATIO 4.0F
/* A path is steady once it has shown no fade and no break for eight seconds or so. */
enum { STEADY_RUN = 48 };
/*
 * A restart has a cost, so the demodulator rests only after CLEAR_RUN clear characters. The rest
 * ends within LONGEST_REST, a minute or so, to measure the speed again.
 */
enum { CLEAR_RUN = 10, LONGEST_REST = 400 };
/* A rest also ends if the SNR has moved by this much, which is twice the error of its measure. */
#define STALE_DB 2.0

double character_certainty(const envelope_character *character, double baud)
{
    const sender_estimate sender = sender_measure((character_run){character, 1}, baud);
    return fmin(character->margin / SURE_MARGIN, sender.unit_snr / SURE_UNIT_SNR);
}

static bool is_steady(character_run latest)
{
    const envelope_character *newest = &latest.characters[latest.count - 1];
    for (unsigned tone = 0; tone < TONES; tone++) {
        const float then = latest.characters->tones[tone].on;
        const float now = newest->tones[tone].on;
        if (larger(then, now) > FADE_RATIO * smaller(then, now))
            return false;
    }
    return newest->run > 0;
}

bool clarity_allows_rest(const clarity *self, character_run latest, double certainty, double snr_db)
{
    return self->clear_run >= CLEAR_RUN && self->clear_run < CLEAR_RUN + LONGEST_REST &&
           certainty > CLEAR_CERTAINTY && !(fabs(snr_db - self->snr_db) > STALE_DB) &&
           is_steady(latest);
}

void clarity_note(clarity *self, character_run latest, double certainty, double snr_db,
                  bool resting)
{
    const bool woken = self->resting && !resting;
    const bool steady = is_steady(latest);
    self->steady_run = steady ? self->steady_run + 1 : 0;
    const bool clear = self->steady_run > STEADY_RUN - CLEAR_RUN && certainty > CLEAR_CERTAINTY;
    self->clear_run = clear && !woken ? self->clear_run + 1 : 0;
    self->snr_db = resting ? self->snr_db : snr_db;
    self->resting = resting;
}
