/*
 * The message reader: a receiver's events in, whole messages out, each with named fields.
 *
 * The code of each event's signal says which kinds of message to expect. Text that belongs to no
 * message is left out. None of this is for the safety of life: a message may be missed or misread.
 *
 *     Code        Kind                     What it is
 *     SITOR-B     navtex                   a maritime safety message, and the positions in it
 *     five-unit   bulletin                 a weather bulletin, from ZCZC to NNNN
 *                 synop, ship              a surface report within a bulletin, given before it
 *     ASCII       ukhas                    a balloon's sentence, repaired if it can be
 *     bytes       caller-id                a telephone exchange's frame
 *     SAME        same                     the header of an emergency alert
 *
 * A message that is cut off is given too, once its signal has been gone for a minute or its station
 * has moved to another frequency.
 *
 * The fields have the names and meanings of those that `rtty-tu decode --messages --json` prints,
 * which rtty-tu-messages(7) lists. Later releases may add kinds and fields.
 */
#ifndef RTTY_MESSAGE_H
#define RTTY_MESSAGE_H

#include <stdbool.h>
#include <stddef.h>

#include "rtty/error.h"
#include "rtty/library.h"
#include "rtty/receiver.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct rtty_message_reader rtty_message_reader;

/* In degrees, with north and east positive. */
typedef struct {
    double latitude, longitude;
} rtty_position;

typedef enum {
    RTTY_FIELD_UNKNOWN, /* it was not sent, or it was damaged */
    RTTY_FIELD_TEXT,
    RTTY_FIELD_NUMBER,
    RTTY_FIELD_TRUTH, /* true or false */
    RTTY_FIELD_TEXTS,
    RTTY_FIELD_POSITIONS
} rtty_field_type;

/*
 * One thing that a message says. The members that its type does not use are "", NAN, 0 and NULL.
 * Later releases may append members.
 */
typedef struct {
    const char *name; /* such as "temperature_c" */
    rtty_field_type type;
    const char *text; /* in UTF-8 */
    double number;    /* for a truth, 0 or 1 */
    size_t count;     /* of the texts or the positions */
    const char *const *texts;
    const rtty_position *positions;
} rtty_field;

/*
 * A message, and all that it points to, is valid only during the callback. Later releases may
 * append members.
 */
typedef struct {
    const char *kind; /* from the table above */
    unsigned station; /* the station of the events that held the message */
    double time_s;    /* when the message starts, on the clock of those events */
    const char *text; /* as it was copied, in UTF-8; for caller ID, its bytes in hexadecimal */
    size_t field_count;
    const rtty_field *const *fields;
} rtty_message;

/* Never NULL: a name that the message lacks gives a field of type RTTY_FIELD_UNKNOWN. */
const rtty_field *rtty_message_field(const rtty_message *message, const char *name);

typedef struct {
    size_t size;
    /*
     * Every event's station is below this. For a band receiver, use its max_signals.
     * Each station reserves some 60 kB of memory.
     */
    unsigned stations;
    /*
     * Optional: a list of weather stations, for the name and position in a synop. It is the content
     * of a file as `rtty-tu decode --places` takes it, and may be freed once the reader is created.
     */
    const void *places;
    size_t places_bytes;
    void (*on_message)(void *context, const rtty_message *message); /* required */
    void *context;
} rtty_message_reader_config;

#define RTTY_MESSAGE_READER_CONFIG_DEFAULTS                                                        \
    {                                                                                              \
        .size = sizeof(rtty_message_reader_config), .stations = RTTY_MAX_STATIONS                  \
    }
void rtty_message_reader_config_defaults(rtty_message_reader_config *config, size_t size);

/* A reader serves one receiver and one clock. After rtty_receiver_reset(), make a new reader. */
rtty_message_reader *rtty_message_reader_create(const rtty_message_reader_config *config,
                                                rtty_error *error);
/*
 * Push every event: each start, character and end. Do so in the receiver's callback, or later from
 * a copy of the event, its signal and its text. A copy stays valid with later releases, since the
 * reader never reads a member of the event that comes after `bit_llr`.
 *
 * It returns false, and ignores the event, if no receiver could have given that event, if its
 * station is not below the config's `stations`, or if its signal is verbatim.
 */
bool rtty_message_reader_push(rtty_message_reader *reader, const rtty_event *event,
                              rtty_error *error);
/*
 * The input has reached this time. Call this now and then on live input, or else a message that is
 * cut off is not given until its station's next event.
 */
void rtty_message_reader_advance(rtty_message_reader *reader, double time_s);
/* Gives every message that is still open. Call it after finishing the receiver. */
void rtty_message_reader_finish(rtty_message_reader *reader);
void rtty_message_reader_destroy(rtty_message_reader *reader);

#ifdef __cplusplus
}
#endif

#endif
