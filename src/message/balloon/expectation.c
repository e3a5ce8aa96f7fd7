#include "message/balloon/expectation.h"

#include <string.h>

#include "base/numbers.h"
#include "code/figures.h"

#define DIGITS "0123456789"
#define CAPITALS "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

/* Each remembered sentence has this share of the weight of the next newer one. */
#define AGEING 0.7
/* The layout's weight, where the newest sentence has 1. It lets a field change its length. */
#define LAYOUT_WEIGHT 0.15
/* The share of a digit's vote that goes to all digits alike, since numbers change. */
#define DIGIT_SPREAD 0.3
/* This share goes to all printing characters alike, since any may stand before the check. */
#define UNIFORM_SHARE 0.02

/* Signs that have a share of the probability between them. */
typedef struct {
    const char *signs;
    double share;
} sign_class;

/* Rough proportions in a call of eight characters, and in numbers of six. */
static const sign_class in_call[] = {
    {CAPITALS, 0.6}, {DIGITS, 0.17}, {"abcdefghijklmnopqrstuvwxyz", 0.06},
    {"-_", 0.04},    {",", 0.11},    {NULL, 0}};
static const sign_class in_number[] = {{DIGITS, 0.72}, {",", 0.12},  {".", 0.06},
                                       {":", 0.04},    {"-*", 0.04}, {NULL, 0}};
static const sign_class in_check[] = {{DIGITS "ABCDEF", 0.99}, {"abcdef", 0.01}, {NULL, 0}};

sentence_place place_after(sentence_place place, char sign)
{
    if (sign == ',' || sign == '*')
        return (sentence_place){place.field + 1, 0, sign == '*'};
    place.offset++;
    return place;
}

void expectation_learn(expectation *self, const sentence *checked)
{
    memmove(self->recent + 1, self->recent, sizeof self->recent - sizeof *self->recent);
    self->recent[0] = *checked;
}

static void share_out(sign_class among, double *chances)
{
    const double each = among.share / (double)strlen(among.signs);
    for (const char *sign = among.signs; *sign; sign++)
        chances[(uint8_t)*sign] += each;
}

/* The character at this place in an earlier sentence; 0 if none, or if it is in the check. */
static char sign_at(const sentence *earlier, sentence_place wanted)
{
    sentence_place place = {0};
    for (size_t i = strlen(SENTENCE_START); i < earlier->length && !place.in_check; i++) {
        if (place.field == wanted.field && place.offset == wanted.offset)
            return earlier->text[i];
        place = place_after(place, earlier->text[i]);
    }
    return '\0';
}

/* Adds each recent sentence's vote, and returns their sum. */
static double take_votes(const expectation *self, sentence_place place, double *chances)
{
    double total = 0;
    for (size_t i = 0; i < COUNT_OF(self->recent); i++) {
        const uint8_t sign = (uint8_t)sign_at(&self->recent[i], place);
        if (sign < ' ' || sign > '~')
            continue;
        const double vote = pow(AGEING, (double)i);
        const double spread = is_digit((char)sign) && place.field > 0 ? DIGIT_SPREAD * vote : 0;
        chances[sign] += vote - spread;
        share_out((sign_class){DIGITS, spread}, chances);
        total += vote;
    }
    return total;
}

void expectation_at(const expectation *self, sentence_place place, double chances[ASCII_CODES])
{
    memset(chances, 0, ASCII_CODES * sizeof *chances);
    const sign_class *layout = place.in_check ? in_check : place.field == 0 ? in_call : in_number;
    for (; layout->signs; layout++)
        share_out(*layout, chances);
    if (place.in_check)
        return;
    for (int sign = ' '; sign <= '~'; sign++)
        chances[sign] = LAYOUT_WEIGHT * (chances[sign] + UNIFORM_SHARE / ('~' - ' ' + 1));
    chances['$'] = 0;
    const double total = LAYOUT_WEIGHT + take_votes(self, place, chances);
    for (int sign = ' '; sign <= '~'; sign++)
        chances[sign] /= total;
}
