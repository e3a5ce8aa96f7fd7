#include "cw/practice.h"

#include <stdio.h>
#include <string.h>

#include "base/numbers.h"
#include "code/ascii.h"

/* The order in which Learn CW Online teaches the characters. */
static const char koch_order[] = "KMURESNAPTLWI.JZ=FOY,VG5/Q92H38B?47C1D60X";
_Static_assert(sizeof koch_order == KOCH_MAX_CHARACTERS + 1, "a character for each lesson");

/* Common prefixes of call signs, without their digit. */
static const char *const prefixes[] = {
    "K",  "W",  "N",  "AA", "KB", "WA", "VE", "XE", "PY", "LU", "G",  "M",  "GM", "EI",
    "F",  "DL", "DK", "ON", "PA", "I",  "IK", "EA", "CT", "HB", "OE", "OK", "OM", "SP",
    "HA", "YO", "LZ", "9A", "SM", "LA", "OH", "OZ", "UA", "UR", "JA", "VK", "ZL", "ZS"};

enum { GROUP_LENGTH = 5 };
/* The newest character is forced once in this many, or a late lesson might never send it. */
enum { NEWEST_ONE_IN = 8 };
enum { PORTABLE_ONE_IN = 12 };

/* A random number below `count`, from the top bits of Knuth's linear congruential generator. */
static size_t draw(practice_lesson *self, size_t count)
{
    self->state = self->state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (size_t)((self->state >> 32) * count >> 32);
}

static char draw_from(practice_lesson *self, const char *symbols)
{
    return symbols[draw(self, strlen(symbols))];
}

static char draw_for_group(practice_lesson *self)
{
    if (self->kind != PRACTICE_KOCH)
        return draw_from(self, ASCII_CAPITALS ASCII_DIGITS);
    const size_t newest = self->characters - 1;
    return koch_order[draw(self, NEWEST_ONE_IN) == 0 ? newest : draw(self, self->characters)];
}

static void make_call(practice_lesson *self, char word[PRACTICE_WORD_BYTES])
{
    static const size_t suffix_lengths[] = {1, 2, 2, 3, 3, 3};
    char *end =
        word + snprintf(word, PRACTICE_WORD_BYTES, "%s", prefixes[draw(self, COUNT_OF(prefixes))]);
    *end++ = draw_from(self, ASCII_DIGITS);
    for (size_t left = suffix_lengths[draw(self, COUNT_OF(suffix_lengths))]; left > 0; left--)
        *end++ = draw_from(self, ASCII_CAPITALS);
    snprintf(end, sizeof "/P", "%s", draw(self, PORTABLE_ONE_IN) == 0 ? "/P" : "");
}

void practice_next_word(practice_lesson *self, char word[PRACTICE_WORD_BYTES])
{
    if (self->kind == PRACTICE_CALLS) {
        make_call(self, word);
        return;
    }
    for (size_t i = 0; i < GROUP_LENGTH; i++)
        word[i] = draw_for_group(self);
    word[GROUP_LENGTH] = '\0';
}
