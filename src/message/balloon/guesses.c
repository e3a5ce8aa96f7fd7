#include "message/balloon/guesses.h"

#include <string.h>

#include "base/numbers.h"
#include "code/signal.h"

enum { ASCII_BITS = 7 };
/* The chance that a character was framed wrongly, so that its soft bits mean nothing. */
#define MISFRAMED 1e-3
/* A guess is dropped below this, where no sentence that can be repaired ever falls. */
#define HOPELESS_LOG_ODDS (-12.0)

/* A guess, extended by one character. */
typedef struct {
    double log_odds;
    const guess *from; /* NULL to open a sentence */
    char sign;         /* 0 if the guess has ended already */
} step;

typedef struct {
    size_t count;
    step best[KEPT_GUESSES];
} ranking;

static bool has_ended(const guess *self)
{
    return self->next.in_check && self->next.offset == CRC_DIGITS;
}

bool guess_is_whole(const guess *self)
{
    return has_ended(self) && self->log_odds > 0;
}

static void offer(ranking *steps, step offered)
{
    const bool is_full = steps->count == KEPT_GUESSES;
    if (!(offered.log_odds >
          (is_full ? steps->best[KEPT_GUESSES - 1].log_odds : HOPELESS_LOG_ODDS)))
        return;
    size_t at = is_full ? KEPT_GUESSES - 1 : steps->count++;
    for (; at > 0 && steps->best[at - 1].log_odds < offered.log_odds; at--)
        steps->best[at] = steps->best[at - 1];
    steps->best[at] = offered;
}

/* How much likelier the soft bits are for each code than for any code at all. */
static void weigh_codes(const rtty_event *character, double odds[ASCII_CODES])
{
    odds[0] = (1 - MISFRAMED) * ASCII_CODES;
    for (unsigned bit = 0, known = 1; bit < ASCII_BITS; bit++, known *= 2) {
        const double mark = 1 / (1 + exp(-(double)character->bit_llr[bit]));
        for (unsigned code = 0; code < known; code++) {
            odds[known + code] = odds[code] * mark;
            odds[code] *= 1 - mark;
        }
    }
    for (unsigned code = 0; code < ASCII_CODES; code++)
        odds[code] += MISFRAMED;
}

static void offer_steps(ranking *steps, const guess *from, const expectation *expected,
                        const double *odds)
{
    if (has_ended(from)) {
        offer(steps, (step){from->log_odds, from, '\0'});
        return;
    }
    if (from->reading.length == SENTENCE_MOST_CHARACTERS)
        return;
    double chances[ASCII_CODES];
    expectation_at(expected, from->next, chances);
    for (int sign = 0; sign < ASCII_CODES; sign++)
        if (chances[sign] > 0)
            offer(steps,
                  (step){from->log_odds + log(chances[sign] * odds[sign]), from, (char)sign});
}

static unsigned bits_between(const rtty_event *character, char sign)
{
    const unsigned data_mask = (1U << signal_data_bits(character->signal)) - 1;
    unsigned count = 0;
    for (unsigned rest = (character->code & data_mask) ^ (uint8_t)sign; rest; rest &= rest - 1)
        count++;
    return count;
}

static guess take_step(step taken, const rtty_event *character)
{
    const sentence opening = {character->time_s, sizeof SENTENCE_START - 1, 0, SENTENCE_START};
    guess next = taken.from ? *taken.from : (guess){.reading = opening};
    next.log_odds = taken.log_odds;
    if (taken.sign)
        next.reading.repaired_bits += bits_between(character, taken.sign);
    if (taken.sign && taken.from) {
        next.reading.text[next.reading.length++] = taken.sign;
        next.next = place_after(next.next, taken.sign);
    }
    return next;
}

void guesses_take(guesses *self, const expectation *expected, const rtty_event *character)
{
    double odds[ASCII_CODES];
    weigh_codes(character, odds);
    const guesses before = *self;
    ranking steps = {0};
    for (size_t i = 0; i < before.count; i++)
        offer_steps(&steps, &before.best[i], expected, odds);
    offer(&steps, (step){log(odds['$']), NULL, '$'});
    self->count = steps.count;
    for (size_t i = 0; i < steps.count; i++)
        self->best[i] = take_step(steps.best[i], character);
}
