/*
 * The receiver's events, set out as text or JSON.
 *
 * One signal's text is printed a character at a time. Where signals share the page, or in JSON, it
 * is gathered into lines. A transmission always ends its line, but only after a pause, so that a
 * fade or a slow typist's dropped carrier does not break a word. No line end is added to binary
 * data.
 */
#ifndef UI_TRANSCRIPT_H
#define UI_TRANSCRIPT_H

#include <stdio.h>

#include "audio/radio_scale.h"
#include "rtty/receiver.h"
#include "ui/message_record.h"

typedef enum { STAMP_NONE, STAMP_OFFSET, STAMP_UTC } stamp_kind;

/* In JSON, SHOW_TEXT gives the messages as well as the text. */
typedef enum { SHOW_TEXT, SHOW_MESSAGES, SHOW_NOTHING } transcript_content;

typedef struct {
    const char *file;
    bool json;
    bool with_filename; /* each plain line starts with `file` */
    /* There may be several signals at once, so each line is labelled with its mark tone. */
    bool several;
    bool dim;   /* doubtful characters are dimmed by terminal escapes */
    bool raw;   /* each character's code is written as a byte, and nothing else is */
    bool once;  /* all that follows the end of the first transmission is ignored */
    bool merge; /* the words that an over repeats are given after it */
    stamp_kind stamps;
    transcript_content content;
    radio_scale scale; /* if it is known, labels are in kHz and JSON has the frequency */
    size_t stations;   /* how many stations the events may refer to; 0 for RTTY_MAX_STATIONS */
    message_choice messages;
    /* Optional. It is given each message, whatever is shown. */
    void (*on_message)(void *context, const whole_message *message, const message_origin *origin);
    void *context;
} transcript_style;

typedef struct transcript transcript;

/* NULL if out of memory. The caller flushes `out` and checks it. */
transcript *transcript_create(FILE *out, const transcript_style *style);
/* Gives a station a fixed label, in place of the tone that is measured. */
void transcript_label(transcript *self, unsigned station, double mark_hz);
/* True if the event opens a new transmission, rather than going on with the last. */
bool transcript_take(transcript *self, const rtty_event *event);
/* Tells how far the audio has come, and what the time is there, in seconds since 1970. */
void transcript_advance(transcript *self, double audio_s, double utc_s);
/* True if the style has `once`, and the first transmission has ended. */
bool transcript_is_complete(const transcript *self);
/* Ends every line. */
void transcript_finish(transcript *self);
void transcript_destroy(transcript *self);

#endif
