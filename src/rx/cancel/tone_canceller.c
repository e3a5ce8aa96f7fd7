#include "rx/cancel/tone_canceller.h"

#include <stdlib.h>

/* A carrier and Morse, on each of two antennas. */
enum { MAX_TONES = 4 };
/* After a longer pause a tone's phase is lost, and it must be found again. */
#define LONGEST_PAUSE_S 2.0
/* Further from where it was found, a tone is in the skirt of its filter. */
#define MAX_DRIFT_HZ 60.0
/* A line this close to a tone that is being followed is that tone's residue, and not a new one. */
#define SAME_TONE_HZ 3.0

/* Morse may dodge a typist's characters by chance, so up to this many reviews are averaged. */
enum { MAX_REVIEWS = 8 };
/* A tone that keeps less of its amplitude while other tones sound is a teleprinter's own. */
#define PARTNERED_SHARE 0.4

/* Where the subtraction begins the tone seems to stop, which a detector would take for keying. */
#define SETTLING_S 0.1

typedef struct {
    bool is_followed;
    unsigned reviews; /* how many there have been, counting its discovery as the first */
    size_t side;
    int64_t cleaned;   /* it has been taken out of the samples before this */
    double kept_share; /* a running mean of its reviews */
    keyed_tone tone;
} intruder;

struct tone_canceller {
    const working_audio *heard;
    working_audio clean; /* the same samples, but its end may lie further back */
    tone_search *search;
    intruder intruders[MAX_TONES];
};

tone_canceller *tone_canceller_create(const working_audio *heard)
{
    tone_canceller *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->heard = heard;
    self->clean = *heard;
    self->clean.side = calloc(heard->count, sizeof *self->clean.side);
    self->search = tone_search_create(heard);
    bool made = self->clean.side && self->search;
    for (size_t i = 0; made && i < MAX_TONES; i++)
        made = keyed_tone_init(&self->intruders[i].tone, heard->rate_hz, heard->block);
    if (!made) {
        tone_canceller_destroy(self);
        return NULL;
    }
    tone_canceller_reset(self);
    return self;
}

void tone_canceller_destroy(tone_canceller *self)
{
    if (!self)
        return;
    for (size_t i = 0; i < MAX_TONES; i++)
        keyed_tone_free(&self->intruders[i].tone);
    tone_search_destroy(self->search);
    free(self->clean.side);
    free(self);
}

const working_audio *tone_canceller_audio(const tone_canceller *self)
{
    return &self->clean;
}

static void reveal_up_to(tone_canceller *self, int64_t end)
{
    for (size_t side = 0; side < self->heard->count; side++) {
        history *view = &self->clean.side[side];
        *view = self->heard->side[side];
        view->depth -= (size_t)(view->end - end);
        view->end = end;
    }
}

void tone_canceller_reset(tone_canceller *self)
{
    for (size_t i = 0; i < MAX_TONES; i++)
        self->intruders[i].is_followed = false;
    reveal_up_to(self, self->heard->side->end);
}

static void subtract(tone_canceller *self, const intruder *own, int64_t first, int64_t end)
{
    const history *audio = &self->heard->side[own->side];
    if (first < end)
        keyed_tone_subtract(&own->tone, first, end, audio->samples + (first - audio->first));
}

void tone_canceller_advance(tone_canceller *self)
{
    const int64_t block = (int64_t)self->heard->block;
    int64_t end = self->heard->side->end;
    for (intruder *each = self->intruders; each < self->intruders + MAX_TONES; each++) {
        if (!each->is_followed)
            continue;
        keyed_tone_follow(&each->tone, &self->heard->side[each->side]);
        const int64_t decided = keyed_tone_decided(&each->tone);
        end = decided < end ? decided / block * block : end;
        subtract(self, each, each->cleaned, decided);
        each->cleaned = decided;
    }
    reveal_up_to(self, end > self->clean.side->end ? end : self->clean.side->end);
}

bool tone_canceller_search(tone_canceller *self, survey *band, tone_range where,
                           cancelled_tone *found)
{
    intruder *own = self->intruders;
    while (own < self->intruders + MAX_TONES && own->is_followed)
        own++;
    if (own == self->intruders + MAX_TONES ||
        !tone_search_find(self->search, band, where, &own->tone))
        return false;
    own->side = (size_t)(band->audio - self->clean.side);
    const int64_t first = own->tone.first * own->tone.stride;
    *found = (cancelled_tone){keyed_tone_hz(&own->tone),
                              (double)first / self->heard->rate_hz + SETTLING_S};
    for (const intruder *each = self->intruders; each < self->intruders + MAX_TONES; each++)
        if (each->is_followed && each->side == own->side &&
            fabs(keyed_tone_hz(&each->tone) - found->hz) < SAME_TONE_HZ)
            return false;
    own->is_followed = true;
    own->kept_share = own->reviews = 1;
    own->cleaned = keyed_tone_decided(&own->tone);
    subtract(self, own, first, own->cleaned);
    return true;
}

void tone_canceller_review(tone_canceller *self, survey *surveys)
{
    for (intruder *each = self->intruders; each < self->intruders + MAX_TONES; each++) {
        keyed_tone *tone = &each->tone;
        if (!each->is_followed)
            continue;
        const double kept_share = tone_search_review(self->search, &surveys[each->side], tone);
        each->reviews += each->reviews < MAX_REVIEWS;
        each->kept_share += (kept_share - each->kept_share) / each->reviews;
        const double pause_s =
            (double)((tone->end - tone->track.down) * tone->stride) / self->heard->rate_hz;
        each->is_followed = pause_s < LONGEST_PAUSE_S && each->kept_share > PARTNERED_SHARE &&
                            fabs(keyed_tone_hz(tone) - tone->band.tone_hz) < MAX_DRIFT_HZ;
    }
}
