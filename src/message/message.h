/*
 * Characters in, messages out. Each format of message has a reader behind these verbs, and gives
 * its messages as named fields, so that nothing which shows them need know the format.
 */
#ifndef MESSAGE_MESSAGE_H
#define MESSAGE_MESSAGE_H

#include "message/field.h"
#include "rtty/receiver.h"

/* A character with less confidence than this is shown and treated as doubtful. */
#define DOUBTFUL_CONFIDENCE 0.75
/* After this long with no signal, a message has been cut off. */
#define LONGEST_FADE_S 60.0
/* Stands for a lost character. In a reader's `sure_text` it stands for a doubtful one too. */
#define LOST_SIGN '*'

/* No format has more. A surface report has the most. */
enum { MAX_FIELDS = 24 };

/* Valid only during the callback. */
typedef struct {
    const char *kind; /* a constant, never text off the air, so it is safe in a file's name */
    double start_s;
    const char *text; /* as it was copied */
    bool is_legible;  /* people read the text itself, and not only its fields */
    const message_field *fields;
    size_t field_count;
} whole_message;

typedef struct {
    /* The running text, less unwanted messages. Only a format with `filters_text` calls this. */
    void (*on_text)(void *context, unsigned station, const char *text, double time_s,
                    bool doubtful);
    void (*on_message)(void *context, unsigned station, const whole_message *message);
    void *context;
} message_sink;

/* What the user has chosen: see message/formats.h. It must outlast the readers. */
typedef struct message_options message_options;

typedef struct {
    /* Whether a signal is of the sort that carries these messages. */
    bool (*suits)(const rtty_signal *signal);
    bool filters_text; /* the running text is to be shown only as its on_text gives it */
    /* One reader serves all the stations of a recording. NULL means no memory. */
    void *(*create)(const message_options *options, size_t stations, message_sink sink);
    void (*take)(void *self, unsigned station, const rtty_event *event);
    /* Nothing more has come from the station by this time, which may be INFINITY. */
    void (*wait)(void *self, unsigned station, double time_s);
    void (*destroy)(void *self);
} message_format;

/* Which messages to read. With no format, the text is left as it is. */
typedef struct {
    const message_format *format;
    const message_options *options;
} message_choice;

#endif
