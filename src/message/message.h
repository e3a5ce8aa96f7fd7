/*
 * Characters in, messages out. Each format of message has a reader behind these verbs, and gives
 * its messages as named fields, so that nothing which shows them need know the format.
 */
#ifndef MESSAGE_MESSAGE_H
#define MESSAGE_MESSAGE_H

#include "rtty/receiver.h"

/* Below this a character is more likely than one in four to be wrong. */
#define DOUBTFUL_CONFIDENCE 0.75

typedef enum { FIELD_UNKNOWN, FIELD_TEXT, FIELD_NUMBER, FIELD_TRUTH } field_type;

typedef struct {
    const char *name;
    field_type type;
    int decimals;
    const char *text;
    double number; /* for a truth, 0 or 1 */
} message_field;

/* Valid only during the callback. */
typedef struct {
    double start_s;
    const char *text; /* as it was sent */
    const message_field *fields;
    size_t field_count;
} whole_message;

typedef struct {
    /* The running text, less what the reader holds back as unwanted. */
    void (*on_text)(void *context, unsigned station, const char *text, double time_s,
                    bool doubtful);
    void (*on_message)(void *context, unsigned station, const whole_message *message);
    void *context;
} message_sink;

typedef struct {
    /* One reader serves all the stations of a recording. NULL means no memory. */
    void *(*create)(const void *options, size_t stations, message_sink sink);
    void (*take)(void *self, unsigned station, const rtty_event *event);
    /* Nothing more has come by this time, which may be INFINITY. */
    void (*wait)(void *self, double time_s);
    void (*destroy)(void *self);
} message_format;

/* Which messages to read. With no format, the text is left as it is. */
typedef struct {
    const message_format *format;
    const void *options; /* of the type that the format's header names */
} message_choice;

#endif
