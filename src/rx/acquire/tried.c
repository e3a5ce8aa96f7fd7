#include "rx/acquire/tried.h"

#include "rx/acquire/backoff.h"
#include "rx/acquire/candidates.h"

/* A pair rests for some units at least, but not so long that a short over could pass unheard. */
#define MIN_PAIR_REST_S 0.09
#define LONGEST_PAIR_REST_S 2.0
/* A candidate this close to a tried pair is the same pair, since one bank of filters hears both. */
#define SAME_CANDIDATE_HZ 16.0
/* Below this correlation, two tones are plainly one signal's. */
#define ALTERNATING (-0.5)
/* With this lead over every rival, all that a trial can still doubt is the format. */
#define PLAIN_LEAD 25.0
/* A failure in scrutiny is remembered this long, which outlasts the wait for the next trial. */
#define SUSPECT_S 6.0

static double wanted_until_s(const tried_pair *record)
{
    return greater(record->proposed_s, record->due_s) + LONGEST_PAIR_REST_S;
}

tried_pair *tried_record_of(tried_pairs *self, const candidate *pair, size_t side, double now_s)
{
    for (tried_pair *each = self->each; each < self->each + MAX_TRIED; each++)
        if (now_s < wanted_until_s(each) && each->side == side &&
            candidates_are_alike(pair, &each->pair, SAME_CANDIDATE_HZ))
            return each;
    tried_pair *stalest = self->each;
    double stalest_s = INFINITY;
    for (tried_pair *each = self->each; each < self->each + MAX_TRIED; each++) {
        if (wanted_until_s(each) < stalest_s) {
            stalest = each;
            stalest_s = wanted_until_s(each);
        }
    }
    *stalest = (tried_pair){
        .pair = *pair, .side = side, .first_s = now_s, .due_s = now_s, .tried_s = now_s};
    return stalest;
}

bool tried_alternates(const tried_pair *record)
{
    return record->correlation < ALTERNATING;
}

void tried_note(tried_pair *record, const trial_result *result, size_t look_number, double now_s)
{
    record->tried_s = now_s;
    record->look_number = look_number;
    record->rival_merit = result->rival_merit;
    record->outcome = result->outcome;
    record->has_heard_keying = trial_has_heard_keying(result);
    if (result->is_unexplained)
        record->suspect_until_s = now_s + SUSPECT_S;
    if (result->outcome != TRIAL_REFUSED) {
        record->merit = result->merit;
        record->lead = (leading_format){.baud = result->baud};
        record->both_tones = result->seen.keyed == RTTY_TONES_BOTH;
    } else {
        /*
         * Morse beside a tone scores for the rivals in a wide trial, but a narrow trial misses a
         * tone that is off its peak. So the two kinds take turns.
         */
        record->narrow =
            !record->narrow && tried_alternates(record) && record->rival_merit > HEARD_MERIT;
    }
    const double failing_s = record->outcome == TRIAL_OPEN ? 0 : now_s - record->first_s;
    record->due_s = now_s + fmax(MIN_PAIR_REST_S, backoff_s(failing_s, LONGEST_PAIR_REST_S));
}

bool tried_leads_plainly(const tried_pair *record)
{
    return record->outcome == TRIAL_OPEN && record->merit - record->rival_merit > PLAIN_LEAD;
}

static bool share_a_tone(const candidate *a, const candidate *b)
{
    for (unsigned tone = 0; tone < TONES; tone++)
        if (fmin(fabs(a->tone_hz[tone] - b->tone_hz[0]), fabs(a->tone_hz[tone] - b->tone_hz[1])) <
            SAME_CANDIDATE_HZ)
            return true;
    return false;
}

double tried_rival_merit(const tried_pairs *self, const tried_pair *own, size_t look_number)
{
    double merit = 0;
    for (const tried_pair *each = self->each; each < self->each + MAX_TRIED; each++)
        if (each->look_number == look_number && each->side == own->side &&
            each->outcome == TRIAL_REFUSED &&
            each->correlation < fmin(own->correlation, ALTERNATING) &&
            own->pair.keyed == RTTY_TONES_BOTH && share_a_tone(&each->pair, &own->pair))
            merit = fmax(merit, each->rival_merit);
    return merit;
}

bool tried_was_unexplained(const tried_pairs *self, const tried_pair *own, double now_s)
{
    for (const tried_pair *each = self->each; each < self->each + MAX_TRIED; each++)
        if (now_s < each->suspect_until_s && each->side == own->side &&
            share_a_tone(&each->pair, &own->pair))
            return true;
    return false;
}

const tried_pair *tried_unexplained(const tried_pairs *self, double now_s)
{
    const tried_pair *best = NULL;
    for (const tried_pair *each = self->each; each < self->each + MAX_TRIED; each++)
        if (each->outcome != TRIAL_PASSED && each->rival_merit > HEARD_MERIT &&
            now_s < each->proposed_s + LONGEST_PAIR_REST_S &&
            each->correlation < (best ? best->correlation : 0))
            best = each;
    return best;
}
