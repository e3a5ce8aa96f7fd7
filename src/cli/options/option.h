/*
 * Options as data. One table row says how an option is parsed, checked, explained in --help and
 * completed by a shell, and the configuration file uses the same names, so these cannot drift.
 *
 * A group is a table and the struct that it fills. Commands share groups:
 *
 *     typedef struct { double wpm; bool swap; } keying;
 *     static const keying defaults = {.wpm = 20};
 *     static const option table[] = {
 *         {"wpm", "N", "speed in words a minute", NUMBER_IN(keying, wpm, 4, 75)},
 *         {"swap", NULL, "exchange the paddles", FLAG_IN(keying, swap)},
 *     };
 *     const option_group keying_options = OPTION_GROUP("Keying", table, defaults);
 */
#ifndef CLI_OPTIONS_OPTION_H
#define CLI_OPTIONS_OPTION_H

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"
#include "base/numbers.h"

typedef enum {
    OPTION_FLAG,    /* bool; takes no value, and --no-NAME clears it */
    OPTION_SWITCH,  /* bool; on or off */
    OPTION_NUMBER,  /* double, from low to high */
    OPTION_INTEGER, /* unsigned, from low to high */
    OPTION_CHOICE,  /* an enum: the place of the word in the option's `value`, "a|b|c" */
    OPTION_TEXT,    /* const char * */
    OPTION_LIST,    /* text_list; the option may be repeated */
    OPTION_CUSTOM   /* whatever `parse` stores */
} option_kind;

enum { MAX_LIST_ITEMS = 64 };

typedef struct {
    const char *items[MAX_LIST_ITEMS];
    size_t count;
} text_list;

typedef struct {
    const char *name;
    /* What follows the name in --help. A shell completes FILE, DIR and lower-case words. */
    const char *value;
    const char *help;
    option_kind kind;
    char letter; /* the short form, if any: add `.letter = 'x'` to the row */
    size_t offset;
    double low, high;
    bool (*parse)(const char *text, void *field, rtty_error *error);
} option;

#define FLAG_IN(type, field) .kind = OPTION_FLAG, .offset = offsetof(type, field)
#define SWITCH_IN(type, field) .kind = OPTION_SWITCH, .offset = offsetof(type, field)
#define NUMBER_IN(type, field, least, most)                                                        \
    .kind = OPTION_NUMBER, .offset = offsetof(type, field), .low = (least), .high = (most)
#define INTEGER_IN(type, field, least, most)                                                       \
    .kind = OPTION_INTEGER, .offset = offsetof(type, field), .low = (least), .high = (most)
#define CHOICE_IN(type, field) .kind = OPTION_CHOICE, .offset = offsetof(type, field)
#define TEXT_IN(type, field) .kind = OPTION_TEXT, .offset = offsetof(type, field)
#define LIST_IN(type, field) .kind = OPTION_LIST, .offset = offsetof(type, field)
#define CUSTOM_IN(type, field, parser)                                                             \
    .kind = OPTION_CUSTOM, .offset = offsetof(type, field), .parse = (parser)

typedef struct {
    const char *title;
    const option *options;
    size_t count;
    const void *defaults;
    size_t size;
} option_group;

#define OPTION_GROUP(title, table, defaults)                                                       \
    {                                                                                              \
        (title), (table), COUNT_OF(table), &(defaults), sizeof(defaults)                           \
    }

/* Checks `text` and stores it in `values`, the group's struct, which may keep the pointer. */
bool option_store(const option *row, const char *text, void *values, rtty_error *error);

typedef struct {
    char text[32];
} option_word;

/* The word that sets an OPTION_CHOICE to `place`, for printing a command line. */
option_word option_choice_word(const option *row, unsigned place);

/* For custom parsers: a finite number from `low` to `high`, or a refusal that names --`name`. */
bool parse_number(const char *name, const char *text, double low, double high, double *number,
                  rtty_error *error);

#endif
