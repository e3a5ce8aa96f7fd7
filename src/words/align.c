#include "words/align.h"

#include <math.h>
#include <string.h>

#include "dsp/vector.h"

/* The fit of a shift code that is not needed. */
#define IDLE_SHIFT_FIT 0.3
/* One code in this many is a space, in any text, so finding one proves little. */
#define SPACE_RARITY 6.0F
/* A copy must be this many times likelier than random codes, so those seldom pass for one. */
#define MIN_COPY_ODDS 1000.0
/*
 * The chances that a word starts at a given place, comes again at once, or at a given later place.
 */
#define FIRST_COPY_CHANCE 0.03
#define NEXT_COPY_CHANCE 0.5
#define LATER_COPY_CHANCE 0.01
/* A rival whose copies fit this much worse cannot matter, whatever else speaks for it. */
#define HOPELESS_LOG_FIT (-25.0)

/* A copy is aligned again within this many characters of where it was found. */
enum { REALIGN_MARGIN = 2 };

/* A run of characters, to be read forwards (a step of 1) or backwards (-1). */
typedef struct {
    const soft_character *first;
    int length;
    ptrdiff_t step;
    bool against_chance; /* fits are relative to random codes, not to the best reading */
} text_span;

/* The fit of the word so far, for each number of characters that it may have reached. */
typedef struct {
    double upto[MAX_SOFT_LENGTH + 1];
} column;

typedef struct {
    unsigned code;
    baudot_case shift;
} symbol;

static symbol symbol_of(char character)
{
    symbol found = {0};
    baudot_find(RTTY_CODE_US, character, &found.code, &found.shift);
    return found;
}

static unsigned shift_code(baudot_case shift)
{
    return shift == CASE_FIGURES ? BAUDOT_FIGS : BAUDOT_LTRS;
}

static void start_anywhere(const text_span *text, column *fits)
{
    fits->upto[0] = 1;
    for (int i = 0; i < text->length; i++)
        fits->upto[i + 1] = 1;
}

static void take_code(const text_span *text, column *fits, unsigned code)
{
    const float rarity = code == BAUDOT_SPACE ? SPACE_RARITY : BAUDOT_CODES;
    for (int i = text->length; i > 0; i--) {
        const soft_character *last = &text->first[(i - 1) * text->step];
        const float scale = text->against_chance ? smaller(last->clarity, rarity) : 1;
        fits->upto[i] = fits->upto[i - 1] * last->fit[code] * scale + fits->upto[i] * SLIP_FIT;
    }
    fits->upto[0] *= SLIP_FIT;
}

static void take_idling(const text_span *text, column *fits, baudot_case shift)
{
    for (int i = 0; i < text->length; i++) {
        const soft_character *next = &text->first[i * text->step];
        /* Where little was heard, an idle code is as unlikely as it is anywhere. */
        const float scale = text->against_chance ? next->clarity / BAUDOT_CODES : 1;
        const double idle = IDLE_SHIFT_FIT * next->fit[shift_code(shift)] * scale;
        fits->upto[i + 1] += fits->upto[i] * (next->spurious + idle);
    }
}

/*
 * Takes the shift and idling between two symbols. A word starts in letters, and may end in either
 * case.
 */
static void take_boundary(const text_span *text, column *fits, baudot_case earlier,
                          baudot_case later)
{
    const baudot_case from = earlier == CASE_FIGURES ? CASE_FIGURES : CASE_LETTERS;
    const baudot_case to = later == CASE_FIGURES ? CASE_FIGURES : CASE_LETTERS;
    take_idling(text, fits, text->step > 0 ? from : to);
    if (from == to)
        return;
    if (later != CASE_EITHER)
        take_code(text, fits, shift_code(to));
    take_idling(text, fits, text->step > 0 ? to : from);
}

/* A word with its two spaces. */
typedef struct {
    symbol at[MAX_WORD_LENGTH + 2];
    int length;
    int codes; /* how many codes send it, counting shifts */
} coded_word;

static coded_word spell(const char *word)
{
    const symbol space = {BAUDOT_SPACE, CASE_EITHER};
    coded_word made = {.at = {space}, .length = 1, .codes = 2};
    for (bool figures = false; *word; word++) {
        const symbol next = made.at[made.length++] = symbol_of(*word);
        made.codes += 1 + (figures != (next.shift == CASE_FIGURES));
        figures = next.shift == CASE_FIGURES;
    }
    made.at[made.length++] = space;
    return made;
}

/* One pass of forward-backward. Each symbol's column is the fit from one end up to that symbol. */
static void sweep(const text_span *text, const coded_word *word, column *columns)
{
    column fits;
    start_anywhere(text, &fits);
    for (int n = 0; n < word->length; n++) {
        const int at = text->step > 0 ? n : word->length - 1 - n;
        const int later = text->step > 0 ? at : at + 1;
        if (n > 0)
            take_boundary(text, &fits, word->at[later - 1].shift, word->at[later].shift);
        take_code(text, &fits, word->at[at].code);
        columns[at] = fits;
    }
}

int align_find_like(const soft_text *text, const char *word, double least_odds,
                    word_copy copies[MAX_COPIES])
{
    const coded_word spelt = spell(word);
    column columns[MAX_WORD_LENGTH + 2];
    const double *ending = columns[spelt.length - 1].upto;
    sweep(&(text_span){text->at, text->length, 1, true}, &spelt, columns);
    int count = 0;
    for (int end = 1; end <= text->length && count < MAX_COPIES; end++) {
        const int start = end > spelt.codes ? end - spelt.codes : 0;
        /* Two copies share a space, and one more place is allowed for a slip. */
        const bool overlaps = count > 0 && start < copies[count - 1].end - 2;
        if (ending[end] > (overlaps ? ending[copies[count - 1].end] : least_odds)) {
            count += !overlaps;
            copies[count - 1] = (word_copy){.start = start, .end = end};
        }
    }
    if (count > 0)
        sweep(&(text_span){text->at, text->length, 1, false}, &spelt, columns);
    for (int i = 0; i < count; i++)
        copies[i].log_fit = log(ending[copies[i].end]);
    return count;
}

int align_find(const soft_text *text, const char *word, word_copy copies[MAX_COPIES])
{
    return align_find_like(text, word, MIN_COPY_ODDS, copies);
}

/* Takes a word and the space after it. The space before it must have been taken already. */
static void take_word(const text_span *text, column *fits, const coded_word *word)
{
    for (int n = 1; n < word->length; n++) {
        take_boundary(text, fits, word->at[n - 1].shift, word->at[n].shift);
        take_code(text, fits, word->at[n].code);
    }
}

repetition align_repeats(const soft_text *text, const char *word)
{
    const text_span whole = {text->at, text->length, 1, true};
    const coded_word spelt = spell(word);
    column ended = {0}; /* the odds of the copies so far, by where the last one ends */
    repetition found = {0};
    double odds = 0;
    double best_odds = 0;
    for (int copies = 1; copies <= MAX_COPIES; copies++) {
        column fits = {0};
        double earlier = copies == 1 ? FIRST_COPY_CHANCE : 0;
        for (int i = 0; i <= text->length; i++) {
            earlier += LATER_COPY_CHANCE * ended.upto[i];
            fits.upto[i] = earlier;
        }
        take_code(&whole, &fits, BAUDOT_SPACE);
        for (int i = 0; i <= text->length; i++)
            fits.upto[i] += NEXT_COPY_CHANCE * ended.upto[i];
        take_word(&whole, &fits, &spelt);
        ended = fits;

        double these_odds = 0;
        for (int i = 0; i <= text->length; i++)
            these_odds += ended.upto[i];
        if (copies == 1) {
            found.log_odds_once = log(these_odds);
            continue;
        }
        odds += these_odds;
        if (these_odds <= best_odds)
            break; /* any further copy would be a match by chance */
        best_odds = these_odds;
        found.copies = copies;
    }
    found.log_odds = log(odds);
    return found;
}

/* A word that has been aligned with one copy from both ends. */
typedef struct {
    text_span forwards, backwards;
    coded_word word;
    column heads[MAX_WORD_LENGTH + 2], tails[MAX_WORD_LENGTH + 2];
    symbol symbols[MAX_SYMBOLS]; /* that an edit may bring in */
    size_t symbol_count;
} alignment;

static double join(const alignment *self, const column *head, const column *tail)
{
    const int length = self->forwards.length;
    double fit = 0;
    for (int i = 0; i <= length; i++)
        fit += head->upto[i] * tail->upto[length - i];
    return fit;
}

/* The word's fit if the symbols between `before` and `after` are removed. */
static double fit_closed_up(const alignment *self, int before, int after)
{
    column head = self->heads[before];
    take_boundary(&self->forwards, &head, self->word.at[before].shift, self->word.at[after].shift);
    return join(self, &head, &self->tails[after]);
}

/*
 * The word's fit with each code of one case alone between symbols `before` and `after`. A code
 * inserted at an end of the word replaces the space there, since the true word may go on.
 */
static void fit_between(const alignment *self, int before, int after, baudot_case shift,
                        double fits[BAUDOT_CODES])
{
    const bool inserted = after == before + 1;
    column head = self->heads[before];
    column tail = self->tails[after];
    if (inserted && before == 0)
        start_anywhere(&self->forwards, &head);
    else
        take_boundary(&self->forwards, &head, self->word.at[before].shift, shift);
    if (inserted && after == self->word.length - 1)
        start_anywhere(&self->backwards, &tail);
    else
        take_boundary(&self->backwards, &tail, shift, self->word.at[after].shift);

    const int length = self->forwards.length;
    const double dropped = SLIP_FIT * join(self, &head, &tail);
    for (unsigned code = 0; code < BAUDOT_CODES; code++)
        fits[code] = dropped;
    for (int i = 0; i < length; i++) {
        const double around = head.upto[i] * tail.upto[length - 1 - i];
        for (unsigned code = 0; code < BAUDOT_CODES; code++)
            fits[code] += around * self->forwards.first[i].fit[code];
    }
}

static void score_between(const alignment *self, int before, int after, double own_fit,
                          double *scores)
{
    double letters[BAUDOT_CODES];
    double figures[BAUDOT_CODES];
    fit_between(self, before, after, CASE_LETTERS, letters);
    fit_between(self, before, after, CASE_FIGURES, figures);
    for (size_t n = 0; n < self->symbol_count; n++) {
        const symbol added = self->symbols[n];
        scores[n] += log((added.shift == CASE_FIGURES ? figures : letters)[added.code] / own_fit);
    }
}

void align_edits(const soft_text *text, const char *word, word_copy copy, edit_scores *scores)
{
    const int start = copy.start > REALIGN_MARGIN ? copy.start - REALIGN_MARGIN : 0;
    const int end =
        copy.end + REALIGN_MARGIN < text->length ? copy.end + REALIGN_MARGIN : text->length;
    alignment self;
    self.forwards = (text_span){&text->at[start], end - start, 1, false};
    self.backwards = (text_span){&text->at[end - 1], end - start, -1, false};
    self.word = spell(word);
    sweep(&self.forwards, &self.word, self.heads);
    sweep(&self.backwards, &self.word, self.tails);

    self.symbol_count = strlen(scores->symbols);
    for (size_t n = 0; n < self.symbol_count; n++)
        self.symbols[n] = symbol_of(scores->symbols[n]);
    const double own_fit = fit_closed_up(&self, 0, 1);
    for (int i = 0; i + 1 < self.word.length; i++) {
        score_between(&self, i, i + 1, own_fit, scores->inserted[i]);
        if (i + 2 < self.word.length) {
            score_between(&self, i, i + 2, own_fit, scores->replaced[i]);
            scores->removed[i] += log(fit_closed_up(&self, i, i + 2) / own_fit);
        }
    }
}

typedef struct {
    const char *word;
    rival_callback *on_rival;
    void *context;
} rival_search;

/* Gives the word with `removed` characters at `at` replaced by `added`, which may be 0. */
static void give_rival(const rival_search *self, size_t at, size_t removed, char added,
                       double log_fit)
{
    const char *rest = self->word + at + removed;
    /* Doubling a character is one edit, though there are two places for it. */
    if (log_fit < HOPELESS_LOG_FIT || (added ? added == self->word[at] : *rest == self->word[at]))
        return;
    char rival[WORD_SIZE + 1];
    memcpy(rival, self->word, at);
    rival[at] = added;
    memcpy(rival + at + (added != 0), rest, strlen(rest) + 1);
    self->on_rival(self->context, rival, log_fit);
}

void align_rivals(const char *word, const edit_scores *scores, rival_callback *on_rival,
                  void *context)
{
    const rival_search search = {word, on_rival, context};
    const size_t length = strlen(word);
    for (size_t at = 0; at <= length; at++) {
        for (size_t n = 0; scores->symbols[n]; n++) {
            give_rival(&search, at, 0, scores->symbols[n], scores->inserted[at][n]);
            if (at < length)
                give_rival(&search, at, 1, scores->symbols[n], scores->replaced[at][n]);
        }
        if (at < length)
            give_rival(&search, at, 1, 0, scores->removed[at]);
    }
}
