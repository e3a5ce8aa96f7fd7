#include "words/repeats.h"

#include <string.h>

#include "base/numbers.h"
#include "words/guesses.h"
#include "words/recase.h"

/*
 * On fading paths one sure character in 1500 is wrong, nearly always in one bit. The outlier chance
 * is spread over all 32 codes, so it is set to give the five one-bit errors about that rate.
 */
#define OUTLIER_CHANCE 0.003F
/* A code that fits this badly was not sent, unless the character is an outlier. */
#define RULED_OUT_FIT 1e-3F
/* In nats. It lies between a perfect copy, at 0, and one with a ruled-out code, at -9. */
#define WORST_COPY_LOG_FIT (-6.0)
/* A place with lower odds than this against random codes adds nothing to a word's evidence. */
#define MIN_LOOKALIKE_ODDS 5.0

/*
 * Below this SNR the squelch often cuts off the ends of an over. Above it, the fit of a character
 * that was cut off falls tenfold in each CUT_OFF_DECADE_DB.
 */
#define FADE_OUT_SNR_DB (-3.0)
#define CUT_OFF_DECADE_DB 2.0
#define MAX_CUT_OFF_FIT 0.7
#define MIN_CUT_OFF_FIT SLIP_FIT
/* A machine seldom pauses within a word for a whole number of characters. */
#define PAUSE_FIT 0.01F

/* These and the costs of a letter and a digit are all that is assumed of a word. */
#define PUNCTUATION_COST 4.5    /* one of 8, in a tenth of all figures */
#define CHANGE_OF_CASE_COST 0.7 /* half as likely as none */

/*
 * In nats. These only save work: a guess or a rival that is less likely never changes the result.
 */
#define MIN_GUESS_LOG_ODDS (-5.0)
#define MIN_RIVAL_LOG_ODDS (-16.0)

enum { MIN_COPIES = 2 };
/* A step edits the word or leaves out a copy. A guess that needs more was some other word. */
enum { MAX_STEPS = 16 };
/* How many guesses are followed in each search. The rest only lead to the same words. */
enum { GUESSES_FOLLOWED = 4 };

/* An over, less the places that belong to other words. */
typedef struct {
    soft_text soft;
    soft_text sure; /* says only which codes are ruled out */
} over_texts;

typedef struct {
    char text[WORD_SIZE];
    int copies;
    double log_odds;     /* that the over repeats it, against its repeating nothing */
    double odds_once;    /* of its being sent only once, over its being repeated */
    double odds_against; /* of every other explanation together */
} candidate;

static double log_prior_of(const char *word)
{
    double cost = 0;
    for (const char *each = word; *each; each++) {
        const bool is_letter = *each >= 'A';
        const double figure_cost = *each >= '0' && *each <= '9' ? DIGIT_COST : PUNCTUATION_COST;
        cost += is_letter ? LETTER_COST : figure_cost;
        if (each > word && is_letter != (each[-1] >= 'A'))
            cost += CHANGE_OF_CASE_COST;
    }
    return -cost;
}

static candidate candidate_of(const soft_text *text, const char *word)
{
    const repetition found = align_repeats(text, word);
    candidate made = {.copies = found.copies,
                      .log_odds = found.log_odds + log_prior_of(word),
                      .odds_once = exp(found.log_odds_once - found.log_odds)};
    memcpy(made.text, word, strlen(word) + 1);
    return made;
}

typedef struct {
    const soft_text *text;
    const candidate *word;
    candidate best;
    double odds; /* of all rivals together, against the word */
} rivals;

static void weigh_rival(void *context, const char *rival)
{
    rivals *self = context;
    const candidate other = candidate_of(self->text, rival);
    self->odds += exp(other.log_odds - self->word->log_odds);
    if (other.log_odds > self->best.log_odds && strlen(rival) >= SHORTEST_WORD)
        self->best = other;
}

/* The copies that were found give rough odds, and only a rival that may matter is aligned anew. */
static void weigh_edit(void *context, const char *rival, double log_fit)
{
    rivals *self = context;
    const double log_odds = log_fit + log_prior_of(rival) - log_prior_of(self->word->text);
    if (log_odds > MIN_RIVAL_LOG_ODDS && strlen(rival) <= MAX_WORD_LENGTH)
        weigh_rival(self, rival);
    else
        self->odds += exp(log_odds);
}

/* Makes the best edit. If none helps, notes the odds against the word and returns false. */
static bool mend(const soft_text *text, candidate *word)
{
    word_copy copies[MAX_COPIES];
    const int count = align_find(text, word->text, copies);
    edit_scores scores = {.symbols = WORD_SYMBOLS};
    for (int i = 0; i < count; i++)
        align_edits(text, word->text, copies[i], &scores);
    rivals others = {text, word, *word, 0};
    align_rivals(word->text, &scores, weigh_edit, &others);
    recase_rivals(word->text, weigh_rival, &others);
    const bool is_better = others.best.log_odds > word->log_odds;
    *word = others.best;
    word->odds_against = others.odds + word->odds_once + exp(-word->log_odds);
    return is_better;
}

/* Blanks a copy, but leaves its two spaces, since its neighbours share them. */
static void take_places(over_texts *texts, word_copy copy)
{
    soft_text_blank(&texts->soft, copy.start + 1, copy.end - 1);
    soft_text_blank(&texts->sure, copy.start + 1, copy.end - 1);
}

/*
 * Leaves out the places that are like the word, but clearly spelt otherwise. False if there are
 * none. With too few true copies the word may be a blend of others, so only the worst place goes.
 */
static bool leave_out_lookalikes(over_texts *texts, const char *word)
{
    word_copy places[MAX_COPIES];
    const int count = align_find_like(&texts->sure, word, MIN_LOOKALIKE_ODDS, places);
    word_copy worst = {0};
    int true_copies = 0;
    for (int i = 0; i < count; i++) {
        worst = places[i].log_fit < worst.log_fit ? places[i] : worst;
        true_copies += places[i].log_fit > WORST_COPY_LOG_FIT;
    }
    const double limit = true_copies >= MIN_COPIES ? WORST_COPY_LOG_FIT : worst.log_fit;
    for (int i = 0; true_copies < count && i < count; i++)
        if (places[i].log_fit <= limit)
            take_places(texts, places[i]);
    return true_copies < count;
}

typedef struct {
    candidate at[MAX_GUESSES];
    size_t count;
} candidate_list;

static bool is_listed(const candidate_list *list, const char *word)
{
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->at[i].text, word) == 0)
            return true;
    return false;
}

/* A word that no edit improves, and the places of those copies that can be found. */
typedef struct {
    candidate word;
    word_copy places[MAX_COPIES];
    int place_count;
} settled_word;

typedef enum { NO_WORD, NEW_WORD, KNOWN_WORD } guess_outcome;

static guess_outcome settle(const over_texts *whole, candidate word, const candidate_list *known,
                            settled_word *settled)
{
    over_texts texts = *whole;
    for (int step = 0; step < MAX_STEPS && word.log_odds > MIN_GUESS_LOG_ODDS; step++) {
        if (is_listed(known, word.text))
            return KNOWN_WORD;
        if (mend(&texts.soft, &word))
            continue;
        if (!leave_out_lookalikes(&texts, word.text)) {
            settled->word = word;
            settled->place_count = align_find(&texts.soft, word.text, settled->places);
            return settled->place_count > 0 ? NEW_WORD : NO_WORD;
        }
        word = candidate_of(&texts.soft, word.text);
    }
    return NO_WORD;
}

/* Puts the likeliest first. It sorts by insertion, since qsort() may allocate. */
static void rank_guesses(const soft_text *text, const guess_list *guesses, candidate *ranked)
{
    for (size_t i = 0; i < guesses->count; i++) {
        const candidate next = candidate_of(text, guesses->at[i]);
        size_t at = i;
        for (; at > 0 && ranked[at - 1].log_odds < next.log_odds; at--)
            ranked[at] = ranked[at - 1];
        ranked[at] = next;
    }
}

/* Follows the likeliest guesses to the words in `found`, and drops any that lead to none. */
static void follow_guesses(const over_texts *texts, guess_list *guesses, candidate_list *found,
                           settled_word *best)
{
    candidate ranked[MAX_GUESSES];
    const size_t count = guesses->count;
    rank_guesses(&texts->soft, guesses, ranked);
    guesses->count = 0;
    for (size_t i = 0; i < count && ranked[i].log_odds > MIN_GUESS_LOG_ODDS; i++) {
        if (guesses->count < GUESSES_FOLLOWED) {
            settled_word settled;
            const guess_outcome outcome = settle(texts, ranked[i], found, &settled);
            if (outcome == NO_WORD)
                continue;
            if (outcome == NEW_WORD) {
                if (found->count == 0 || settled.word.log_odds > best->word.log_odds)
                    *best = settled;
                found->at[found->count++] = settled.word;
            }
        }
        memcpy(guesses->at[guesses->count++], ranked[i].text, WORD_SIZE);
    }
}

/*
 * Takes the repeated word with most evidence out of the over. Even a doubtful word is taken out,
 * since otherwise a part of it might be given as a word.
 */
static bool take_best(over_texts *texts, guess_list *guesses, settled_word *best)
{
    candidate_list found = {0};
    follow_guesses(texts, guesses, &found, best);
    if (found.count == 0)
        return false;
    for (int i = 0; i < best->place_count; i++)
        take_places(texts, best->places[i]);
    /* A word that has just lost its copies was another reading of them. */
    for (const candidate *other = found.at; other < found.at + found.count; other++)
        if (strcmp(other->text, best->word.text) != 0 &&
            candidate_of(&texts->soft, other->text).log_odds < 0)
            best->word.odds_against += exp(other->log_odds - best->word.log_odds);
    return true;
}

bool repeats_may_fade_out(const over_copy *heard)
{
    return heard->snr_db < FADE_OUT_SNR_DB;
}

static over_faults faults_of(const over_copy *heard)
{
    const double decades = (heard->snr_db - FADE_OUT_SNR_DB) / CUT_OFF_DECADE_DB;
    const double cut_off_fit =
        clamp(MAX_CUT_OFF_FIT * pow(10, -decades), MIN_CUT_OFF_FIT, MAX_CUT_OFF_FIT);
    return (over_faults){OUTLIER_CHANCE, MAX_CUT_OFF, (float)cut_off_fit, PAUSE_FIT};
}

size_t repeats_find(const over_copy *heard, repeated_word words[MAX_REPEATS])
{
    over_texts texts;
    soft_text_of(&texts.soft, heard, faults_of(heard));
    texts.sure = texts.soft;
    soft_text_harden(&texts.sure, RULED_OUT_FIT);
    guess_list guesses;
    list_guesses(&texts.soft, &guesses);

    int starts[MAX_REPEATS];
    size_t count = 0;
    settled_word best;
    while (count < MAX_REPEATS && take_best(&texts, &guesses, &best)) {
        const double probability = 1 / (1 + best.word.odds_against);
        if (probability < MIN_REPEAT_PROBABILITY)
            continue;
        size_t at = count++;
        for (; at > 0 && starts[at - 1] > best.places[0].start; at--) {
            starts[at] = starts[at - 1];
            words[at] = words[at - 1];
        }
        starts[at] = best.places[0].start;
        words[at] =
            (repeated_word){.copies = (unsigned)best.word.copies, .probability = probability};
        memcpy(words[at].text, best.word.text, WORD_SIZE);
    }
    return count;
}
