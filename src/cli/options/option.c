#include "cli/options/option.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool parse_number(const char *name, const char *text, double low, double high, double *number,
                  rtty_error *error)
{
    char *end = NULL;
    const double value = strtod(text, &end);
    if (end == text || *end || !isfinite(value))
        return refuse(error, "--%s cannot be '%.60s': use a plain number from %g to %g%s", name,
                      text, low, high, strchr(text, ',') ? ", with a point for decimals" : "");
    if (value < low || value > high)
        return refuse(error, "--%s %.60s is out of range: use %g to %g", name, text, low, high);
    *number = value;
    return true;
}

/* The place of `word` in "a|b|c", or -1. */
static int place_among(const char *words, const char *word)
{
    const size_t wanted = strlen(word);
    for (int place = 0;; place++) {
        const size_t length = strcspn(words, "|");
        if (length == wanted && strncasecmp(words, word, length) == 0)
            return place;
        if (!words[length])
            return -1;
        words += length + 1;
    }
}

option_word option_choice_word(const option *row, unsigned place)
{
    const char *words = row->value;
    while (place > 0 && *words)
        place -= *words++ == '|';
    option_word word;
    snprintf(word.text, sizeof word.text, "%.*s", (int)strcspn(words, "|"), words);
    return word;
}

static bool store_truth(const option *row, const char *text, bool *field, rtty_error *error)
{
    const int place = place_among("off|on|no|yes|false|true|0|1", text);
    if (place < 0)
        return refuse(error, "--%s cannot be '%.60s': use on or off", row->name, text);
    *field = place % 2 == 1;
    return true;
}

static bool store_integer(const option *row, const char *text, unsigned *field, rtty_error *error)
{
    double number = 0;
    if (!parse_number(row->name, text, row->low, row->high, &number, error))
        return false;
    if (number != floor(number))
        return refuse(error, "--%s cannot be %.60s: use a whole number", row->name, text);
    *field = (unsigned)number;
    return true;
}

static bool store_choice(const option *row, const char *text, int *field, rtty_error *error)
{
    const int place = place_among(row->value, text);
    if (place < 0)
        return refuse(error, "--%s cannot be '%.60s': use %s", row->name, text, row->value);
    *field = place;
    return true;
}

static bool store_item(const option *row, const char *text, text_list *list, rtty_error *error)
{
    if (list->count == MAX_LIST_ITEMS)
        return refuse(error, "--%s is given too often: use it at most %d times", row->name,
                      MAX_LIST_ITEMS);
    list->items[list->count++] = text;
    return true;
}

bool option_store(const option *row, const char *text, void *values, rtty_error *error)
{
    void *field = (char *)values + row->offset;
    switch (row->kind) {
    case OPTION_FLAG:
    case OPTION_SWITCH:
        return store_truth(row, text, field, error);
    case OPTION_NUMBER:
        return parse_number(row->name, text, row->low, row->high, field, error);
    case OPTION_INTEGER:
        return store_integer(row, text, field, error);
    case OPTION_CHOICE:
        return store_choice(row, text, field, error);
    case OPTION_LIST:
        return store_item(row, text, field, error);
    case OPTION_CUSTOM:
        return row->parse(text, field, error);
    case OPTION_TEXT:
        break;
    }
    *(const char **)field = text;
    return true;
}
