#include "skim/consensus.h"

#include <math.h>
#include <string.h>

/* A lone copy may be the call of a station that was being thanked, and cannot be checked. */
enum { MIN_COPIES = 2 };
/* A guess that needs more edits than this was some other word. */
enum { MAX_EDITS = 5 };

/* The odds that a call needs, against all its rivals together, to be believed. */
#define MIN_ODDS 1000.0
/*
 * In nats: how much likelier a call is for being in the list. The list's share of all possible
 * calls would justify twice this, but most listed calls are one character from another, and new
 * calls are in no list.
 */
#define LISTED_EVIDENCE 5.0

typedef struct {
    const call_list *known;
    double log_prior;
    char best[CALL_SIZE];
    double best_log_odds; /* of `best` against the call, ignoring the list */
    double odds;          /* of all rivals together, against the call taken as unlisted */
} rivals;

static void weigh(void *context, const char *rival, double log_fit)
{
    rivals *self = context;
    const double log_odds = log_fit + call_log_prior(rival) - self->log_prior;
    self->odds += exp(log_odds + LISTED_EVIDENCE * call_list_has(self->known, rival));
    if (log_odds > self->best_log_odds && strlen(rival) <= MAX_CALL_LENGTH) {
        self->best_log_odds = log_odds;
        memcpy(self->best, rival, strlen(rival) + 1);
    }
}

static rivals weigh_edits(const char *call, const edit_scores *scores, const call_list *known)
{
    rivals found = {.known = known, .log_prior = call_log_prior(call)};
    align_rivals(call, scores, weigh, &found);
    return found;
}

/* False if there are too few copies, or none in the first over. */
static bool add_up_copies(const cq_text *overs, size_t over_count, const char *call,
                          edit_scores *scores)
{
    int total = 0;
    for (const cq_text *each = overs; each < overs + over_count; each++) {
        word_copy copies[MAX_COPIES];
        const int count = cq_copies(each, call, copies);
        total += count;
        if (total == 0)
            return false;
        for (int i = 0; i < count; i++)
            align_edits(&each->text, call, copies[i], scores);
    }
    return total >= MIN_COPIES;
}

bool consensus_find(const cq_text *overs, size_t over_count, const call_list *known,
                    char call[CALL_SIZE])
{
    for (int edits = 0; edits <= MAX_EDITS; edits++) {
        edit_scores scores = {.symbols = CALL_SYMBOLS};
        if (!add_up_copies(overs, over_count, call, &scores))
            return false;
        const rivals others = weigh_edits(call, &scores, known);
        if (!*others.best)
            return call_is_well_formed(call) &&
                   exp(LISTED_EVIDENCE * call_list_has(known, call)) > MIN_ODDS * others.odds;
        memcpy(call, others.best, CALL_SIZE);
    }
    return false;
}
