#include "skim/cq.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"

static const char *const cue_words[] = {"CQ",   "TEST", "QRZ",  "QRZ?",
                                        "CQCQ", "CQDX", "CQWW", "CQTEST"};

static const char *const thanks_words[] = {"TU", "TNX", "TKS", "QSL", "73"};

/*
 * The chance that static or false framing has made a character unrelated to what was sent, however
 * sure its bits seem. Because of it, no one copy can prove a call or veto it. Most outliers come in
 * fades, whose share of the time falls as the SNR rises above 0 dB.
 */
#define MAX_OUTLIER_CHANCE 0.03
#define MIN_OUTLIER_CHANCE 0.003
/* The fit of a character that the squelch cut from one end of an over. */
#define CUT_OFF_FIT 0.1F
/* The fit of a fade that hid only a pause. */
#define PAUSE_FIT 0.1F

/* The worst fit, in nats, of a cue. It allows for noise, but keeps out a clear BEST or QRT. */
#define WORST_CUE_LOG_FIT (-4.0)

/* This many words may part a cue from its call, as in CQ WW RTTY CONTEST DE. */
enum { MAX_WORDS_BEFORE_CALL = 4, SHORTEST_CALL = 3 };

typedef enum {
    WORD_PLAIN,
    WORD_CUE,
    WORD_DE,
    WORD_THANKS,
    WORD_REPORT,
    WORD_CANDIDATE, /* a copy of the call that is being tested */
    WORD_OTHER_CALL
} word_kind;

typedef struct {
    word_kind kind;
    word_copy place;         /* for a candidate or a cue */
    char printed[CALL_SIZE]; /* for any other word */
    char symbols[CALL_SIZE]; /* `printed`, with any sign outside CALL_SYMBOLS as its letter */
} word;

/* An empty plain word follows the last. */
typedef struct {
    word at[MAX_SOFT_LENGTH + 1];
    int count;
} sentence;

static int compare_starts(const void *a, const void *b)
{
    return ((const word_copy *)a)->start - ((const word_copy *)b)->start;
}

bool cq_read(cq_text *self, const over_copy *heard)
{
    const float outlier_chance = (float)clamp(MAX_OUTLIER_CHANCE * pow(10, -heard->snr_db / 10),
                                              MIN_OUTLIER_CHANCE, MAX_OUTLIER_CHANCE);
    soft_text_of(&self->text, heard, (over_faults){outlier_chance, 1, CUT_OFF_FIT, PAUSE_FIT});
    self->cue_count = 0;
    for (size_t n = 0; n < COUNT_OF(cue_words); n++) {
        word_copy found[MAX_COPIES];
        const int count = align_find(&self->text, cue_words[n], found);
        for (int i = 0; i < count && self->cue_count < MAX_COPIES; i++)
            if (found[i].log_fit > WORST_CUE_LOG_FIT)
                self->cues[self->cue_count++] = found[i];
    }
    qsort(self->cues, (size_t)self->cue_count, sizeof *self->cues, compare_starts);
    return self->cue_count > 0;
}

static word_kind kind_of(const char *printed)
{
    if (strcmp(printed, "DE") == 0)
        return WORD_DE;
    for (size_t i = 0; i < COUNT_OF(thanks_words); i++)
        if (strcmp(printed, thanks_words[i]) == 0)
            return WORD_THANKS;
    if (call_is_well_formed(printed))
        return WORD_OTHER_CALL;
    const bool report = printed[0] == '5' && printed[1] && (printed[2] == '9' || printed[2] == 'N');
    return report ? WORD_REPORT : WORD_PLAIN;
}

static void end_word(sentence *words)
{
    word *last = &words->at[words->count];
    if (*last->printed) {
        last->kind = kind_of(last->printed);
        words->at[++words->count] = (word){0};
    }
}

static void add_character(sentence *words, const soft_character *next)
{
    word *last = &words->at[words->count];
    const size_t length = strlen(last->printed);
    if (next->letter >= 'A' && length < MAX_CALL_LENGTH) {
        last->printed[length] = (char)(next->printed ? next->printed : next->letter);
        last->symbols[length] =
            (char)(strchr(CALL_SYMBOLS, last->printed[length]) ? last->printed[length]
                                                               : next->letter);
    } else if (next->letter && next->letter <= ' ') {
        end_word(words);
    }
}

/* Cues and copies were found by their soft decisions. What lies between is read as printed. */
static void parse(sentence *words, const cq_text *heard, const word_copy *candidate,
                  int candidate_count)
{
    const word_copy *cue = heard->cues;
    const word_copy *candidate_end = candidate + candidate_count;
    words->count = 0;
    words->at[0] = (word){0};
    for (int at = 0; at < heard->text.length;) {
        const bool is_candidate = candidate < candidate_end && candidate->start <= at;
        if (!is_candidate && (cue == heard->cues + heard->cue_count || cue->start > at)) {
            add_character(words, &heard->text.at[at++]);
            continue;
        }
        const word_copy place = is_candidate ? *candidate++ : *cue++;
        if (place.end - 2 <= at)
            continue; /* it overlaps the word before */
        end_word(words);
        words->at[words->count] =
            (word){.kind = is_candidate ? WORD_CANDIDATE : WORD_CUE, .place = place};
        words->at[++words->count] = (word){0};
        at = place.end - 1;
    }
}

int cq_guesses(const cq_text *self, char guesses[MAX_COPIES][CALL_SIZE])
{
    sentence words;
    parse(&words, self, self->cues, 0);
    int count = 0;
    for (const word *each = words.at; each < words.at + words.count && count < MAX_COPIES; each++) {
        bool is_new = strlen(each->symbols) >= SHORTEST_CALL && each->kind != WORD_REPORT;
        for (int i = 0; i < count; i++)
            is_new &= strcmp(guesses[i], each->symbols) != 0;
        if (is_new)
            memcpy(guesses[count++], each->symbols, CALL_SIZE);
    }
    return count;
}

static bool is_call(const word *which)
{
    return which->kind == WORD_CANDIDATE || which->kind == WORD_OTHER_CALL;
}

static word_kind kind_after_calls(const word *call)
{
    while (is_call(call))
        call++;
    return call->kind;
}

static bool is_addressed(const word *call)
{
    const word_kind next = kind_after_calls(call);
    return next == WORD_DE || next == WORD_REPORT;
}

/* The first call after a cue, if it follows closely; else NULL. */
static const word *call_after(const word *cue, const word *end)
{
    int since_cue = 0;
    for (const word *each = cue; each < end && each->kind != WORD_REPORT; each++) {
        if (is_call(each))
            return each;
        since_cue = each->kind == WORD_CUE ? 0 : since_cue + 1;
        if (since_cue > MAX_WORDS_BEFORE_CALL)
            break;
    }
    return NULL;
}

static bool is_caller(const sentence *words)
{
    const word *end = words->at + words->count;
    const word *cue = words->at;
    bool has_rival = false; /* another call before the cue, which could be the caller's */
    for (; cue < end && cue->kind != WORD_CUE; cue++) {
        if (cue->kind == WORD_REPORT || (is_call(cue) && is_addressed(cue)))
            return false;
        has_rival |= cue->kind == WORD_OTHER_CALL && kind_after_calls(cue) != WORD_THANKS;
    }
    if (cue == end)
        return false;
    const word *after = call_after(cue, end);
    if (!after)
        return cue > words->at && cue[-1].kind == WORD_CANDIDATE;
    /* X CQ Y may be X's CQ and Y's answer; but no answer ends with a cue, as X CQ Y CQ does. */
    return after->kind == WORD_CANDIDATE && !is_addressed(after) &&
           (!has_rival || kind_after_calls(after) == WORD_CUE);
}

int cq_copies(const cq_text *self, const char *call, word_copy copies[MAX_COPIES])
{
    const int found = align_find(&self->text, call, copies);
    if (found == 0)
        return 0;
    sentence words;
    parse(&words, self, copies, found);
    if (!is_caller(&words))
        return 0;
    int count = 0;
    for (const word *each = words.at; each < words.at + words.count; each++)
        if (each->kind == WORD_CANDIDATE)
            copies[count++] = each->place;
    return count;
}
