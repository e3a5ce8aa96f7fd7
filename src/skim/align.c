#include "skim/align.h"

#include "base/numbers.h"
#include "dsp/vector.h"

/*
 * The chance that a character is unrelated to what was sent, however sure its bits seem: static, or
 * false framing. So no one copy can prove a call, nor veto it. Most come in fades, whose share of
 * the time falls as the SNR rises over 0 dB.
 */
#define MOST_OUTLIER_CHANCE 0.03
#define LEAST_OUTLIER_CHANCE 0.003
/* A character that is dropped or added with no trace in the timing is rarer still. */
#define SLIP_FIT 1e-4
/* Of a shift code that is not needed. */
#define IDLE_SHIFT_FIT 0.3
/* That the squelch cut a character from the end of an over; or that a fade hid only a pause. */
#define CUT_OFF_FIT 0.1F
#define PAUSE_FIT 0.1F
/* One code in this many is a space, in any text, so finding one proves little. */
#define SPACE_RARITY 6.0F
/* Over chance. So random codes pass for a word at under one place in this many. */
#define LEAST_COPY_ODDS 1000.0

/* A copy is aligned again within this many characters of where it was found. */
enum { SLACK = 2 };

static void soften(soft_character *self, const over_character *heard, float outlier_chance)
{
    float odds[BAUDOT_CODES] = {1}; /* by the bits that are wrong */
    float total = 1;
    for (unsigned bit = 0; bit < CODE_BITS; bit++) {
        const float doubt = (float)heard->doubts[bit] / UINT8_MAX;
        for (unsigned wrong = 0; wrong < 1U << bit; wrong++)
            odds[wrong | 1U << bit] = odds[wrong] * doubt;
        total *= 1 + doubt;
    }
    const float floor = total * outlier_chance / BAUDOT_CODES;
    for (unsigned code = 0; code < BAUDOT_CODES; code++)
        self->fit[code] = (odds[code ^ heard->code] + floor) / (1 + floor);
    self->fit[BAUDOT_SPACE] =
        fmaxf(self->fit[BAUDOT_SPACE], fmaxf(self->fit[BAUDOT_CR], self->fit[BAUDOT_LF]));
    self->spurious = (float)SLIP_FIT;
    self->clarity = BAUDOT_CODES * (1 + floor) / (total * (1 + outlier_chance));
    self->printed = heard->printed;
    self->letter = baudot_character(RTTY_CODE_US, heard->code, false);
}

static soft_character unheard(float any_code, float nothing)
{
    soft_character made = {.spurious = nothing, .clarity = 1};
    for (unsigned code = 0; code < BAUDOT_CODES; code++)
        made.fit[code] = any_code;
    return made;
}

void soft_text_of(soft_text *self, const over_copy *heard)
{
    const float outlier_chance = (float)clamp(MOST_OUTLIER_CHANCE * pow(10, -heard->snr_db / 10),
                                              LEAST_OUTLIER_CHANCE, MOST_OUTLIER_CHANCE);
    self->length = (int)heard->length + 4;
    soften(&self->at[0], &(over_character){.code = BAUDOT_SPACE, .printed = ' '}, outlier_chance);
    self->at[self->length - 1] = self->at[0];
    self->at[1] = self->at[self->length - 2] = unheard(CUT_OFF_FIT, 1);
    for (unsigned i = 0; i < heard->length; i++) {
        if (heard->characters[i].lost)
            self->at[2 + i] = unheard(1, PAUSE_FIT);
        else
            soften(&self->at[2 + i], &heard->characters[i], outlier_chance);
    }
}

/* Some characters, to be read forwards (a step of 1) or backwards (-1). */
typedef struct {
    const soft_character *first;
    int length;
    ptrdiff_t step;
    bool against_chance; /* fits are over that of random codes, not of the best reading */
} stretch;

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

static void start_anywhere(const stretch *text, column *fits)
{
    fits->upto[0] = 1;
    for (int i = 0; i < text->length; i++)
        fits->upto[i + 1] = 1;
}

static void take_code(const stretch *text, column *fits, unsigned code)
{
    const float rarity = code == BAUDOT_SPACE ? SPACE_RARITY : BAUDOT_CODES;
    for (int i = text->length; i > 0; i--) {
        const soft_character *last = &text->first[(i - 1) * text->step];
        const float scale = text->against_chance ? smaller(last->clarity, rarity) : 1;
        fits->upto[i] = fits->upto[i - 1] * last->fit[code] * scale + fits->upto[i] * SLIP_FIT;
    }
    fits->upto[0] *= SLIP_FIT;
}

static void take_idling(const stretch *text, column *fits, baudot_case shift)
{
    for (int i = 0; i < text->length; i++) {
        const soft_character *next = &text->first[i * text->step];
        fits->upto[i + 1] +=
            fits->upto[i] * (next->spurious + IDLE_SHIFT_FIT * next->fit[shift_code(shift)]);
    }
}

/* Takes what lies between two symbols. A word starts in letters, and may end in either case. */
static void take_joint(const stretch *text, column *fits, baudot_case earlier, baudot_case later)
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
    symbol at[MAX_CALL_LENGTH + 2];
    int length;
    int codes; /* with the shifts */
} spelling;

static spelling spell(const char *word)
{
    const symbol space = {BAUDOT_SPACE, CASE_EITHER};
    spelling made = {.at = {space}, .length = 1, .codes = 2};
    for (bool figures = false; *word; word++) {
        const symbol next = made.at[made.length++] = symbol_of(*word);
        made.codes += 1 + (figures != (next.shift == CASE_FIGURES));
        figures = next.shift == CASE_FIGURES;
    }
    made.at[made.length++] = space;
    return made;
}

/* Fills in a column for each symbol: the fit of all from one end of the word through that one. */
static void sweep(const stretch *text, const spelling *word, column *columns)
{
    column fits;
    start_anywhere(text, &fits);
    for (int n = 0; n < word->length; n++) {
        const int at = text->step > 0 ? n : word->length - 1 - n;
        const int later = text->step > 0 ? at : at + 1;
        if (n > 0)
            take_joint(text, &fits, word->at[later - 1].shift, word->at[later].shift);
        take_code(text, &fits, word->at[at].code);
        columns[at] = fits;
    }
}

int align_find(const soft_text *text, const char *word, word_copy copies[MAX_COPIES])
{
    const spelling spelt = spell(word);
    column columns[MAX_CALL_LENGTH + 2];
    const double *ending = columns[spelt.length - 1].upto;
    sweep(&(stretch){text->at, text->length, 1, true}, &spelt, columns);
    int count = 0;
    for (int end = 1; end <= text->length && count < MAX_COPIES; end++) {
        const int start = end > spelt.codes ? end - spelt.codes : 0;
        /* Two copies share a space, and one more place is allowed for a slip. */
        const bool overlaps = count > 0 && start < copies[count - 1].end - 2;
        if (ending[end] > (overlaps ? ending[copies[count - 1].end] : LEAST_COPY_ODDS)) {
            count += !overlaps;
            copies[count - 1] = (word_copy){.start = start, .end = end};
        }
    }
    if (count > 0)
        sweep(&(stretch){text->at, text->length, 1, false}, &spelt, columns);
    for (int i = 0; i < count; i++)
        copies[i].log_fit = log(ending[copies[i].end]);
    return count;
}

/* A word that has been aligned with one copy from both ends. */
typedef struct {
    stretch forwards, backwards;
    spelling word;
    column heads[MAX_CALL_LENGTH + 2], tails[MAX_CALL_LENGTH + 2];
} alignment;

static double join(const alignment *self, const column *head, const column *tail)
{
    const int length = self->forwards.length;
    double fit = 0;
    for (int i = 0; i <= length; i++)
        fit += head->upto[i] * tail->upto[length - i];
    return fit;
}

/* The fit with nothing between two of the word's symbols. */
static double fit_closed_up(const alignment *self, int before, int after)
{
    column head = self->heads[before];
    take_joint(&self->forwards, &head, self->word.at[before].shift, self->word.at[after].shift);
    return join(self, &head, &self->tails[after]);
}

/* The fit with each code of one case between them. Next to a space, that replaces the space. */
static void fit_between(const alignment *self, int before, int after, baudot_case shift,
                        double fits[BAUDOT_CODES])
{
    const bool inserted = after == before + 1;
    column head = self->heads[before];
    column tail = self->tails[after];
    if (inserted && before == 0)
        start_anywhere(&self->forwards, &head);
    else
        take_joint(&self->forwards, &head, self->word.at[before].shift, shift);
    if (inserted && after == self->word.length - 1)
        start_anywhere(&self->backwards, &tail);
    else
        take_joint(&self->backwards, &tail, shift, self->word.at[after].shift);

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

static void score_between(const alignment *self, int before, int after, const symbol *symbols,
                          double own_fit, double *scores)
{
    double letters[BAUDOT_CODES];
    double figures[BAUDOT_CODES];
    fit_between(self, before, after, CASE_LETTERS, letters);
    fit_between(self, before, after, CASE_FIGURES, figures);
    for (int n = 0; n < CALL_SYMBOL_COUNT; n++)
        scores[n] +=
            log((symbols[n].shift == CASE_FIGURES ? figures : letters)[symbols[n].code] / own_fit);
}

void align_edits(const soft_text *text, const char *word, word_copy copy, edit_scores *scores)
{
    const int start = copy.start > SLACK ? copy.start - SLACK : 0;
    const int end = copy.end + SLACK < text->length ? copy.end + SLACK : text->length;
    alignment self;
    self.forwards = (stretch){&text->at[start], end - start, 1, false};
    self.backwards = (stretch){&text->at[end - 1], end - start, -1, false};
    self.word = spell(word);
    sweep(&self.forwards, &self.word, self.heads);
    sweep(&self.backwards, &self.word, self.tails);

    symbol symbols[CALL_SYMBOL_COUNT];
    for (int n = 0; n < CALL_SYMBOL_COUNT; n++)
        symbols[n] = symbol_of(CALL_SYMBOLS[n]);
    const double own_fit = fit_closed_up(&self, 0, 1);
    for (int i = 0; i + 1 < self.word.length; i++) {
        score_between(&self, i, i + 1, symbols, own_fit, scores->inserted[i]);
        if (i + 2 < self.word.length) {
            score_between(&self, i, i + 2, symbols, own_fit, scores->replaced[i]);
            scores->removed[i] += log(fit_closed_up(&self, i, i + 2) / own_fit);
        }
    }
}
