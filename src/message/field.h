/* One thing that a message says, with a name for programs and a phrase for people. */
#ifndef MESSAGE_FIELD_H
#define MESSAGE_FIELD_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#include "message/position.h"

typedef enum {
    FIELD_UNKNOWN = RTTY_FIELD_UNKNOWN,
    FIELD_TEXT = RTTY_FIELD_TEXT,
    FIELD_NUMBER = RTTY_FIELD_NUMBER,
    FIELD_TRUTH = RTTY_FIELD_TRUTH,
    FIELD_TEXTS = RTTY_FIELD_TEXTS,
    FIELD_POSITIONS = RTTY_FIELD_POSITIONS
} field_type;

typedef struct {
    const char *name;   /* NULL if it is only for people */
    const char *phrase; /* with {} for the value; NULL if it is only for programs */
    field_type type;
    int decimals; /* to which a number or a position is printed */
    const char *text;
    double number; /* for a truth, 0 or 1 */
    const char *const *texts;
    const position *positions;
    size_t count; /* of the texts or the positions */
} message_field;

/* The field is unknown if the number is NAN. */
static inline message_field number_field(const char *name, const char *phrase, double number,
                                         int decimals)
{
    return (message_field){name, phrase, isnan(number) ? FIELD_UNKNOWN : FIELD_NUMBER, decimals,
                           .number = number};
}

/* The field is unknown if the text is NULL or "". */
static inline message_field text_field(const char *name, const char *phrase, const char *text)
{
    return (message_field){name, phrase, text && *text ? FIELD_TEXT : FIELD_UNKNOWN, .text = text};
}

/* It has a phrase for people only when it is false. */
static inline message_field truth_field(const char *name, const char *phrase_if_false, bool truth)
{
    return (message_field){name, truth ? NULL : phrase_if_false, FIELD_TRUTH, .number = truth};
}

#endif
