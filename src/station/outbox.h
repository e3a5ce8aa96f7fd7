/*
 * The type-ahead buffer. Its text is what will really go out: spelt in the signal's own code,
 * and already broken into lines. A character passes through four states, from the end backwards:
 *
 *     | sent | in the audio, not yet heard | with the transmitter | waiting, and can be erased |
 *     0      sent                          pulled                 handed                   count
 */
#ifndef STATION_OUTBOX_H
#define STATION_OUTBOX_H

#include <stdbool.h>

#include "code/speller.h"
#include "rtty/transmitter.h"
#include "station/pane.h"

/* The receive marker: it stands in the text where the station is to return to receive. */
enum { OUTBOX_RECEIVE = 0xAB };
/* From this far before the end of a line, the next space ends it, as a typist would at the bell. */
enum { OUTBOX_MARGIN = 10, OUTBOX_IN_FLIGHT = 256 };

/* Starts as all zeros, but for `columns`. */
typedef struct {
    pane_text text;
    unsigned columns; /* 0 for lines without end */
    size_t sent, pulled, handed;
    uint64_t bytes_handed;          /* to the present transmitter */
    double due_s[OUTBOX_IN_FLIGHT]; /* when each character from `sent` to `pulled` will be out */
    apartness apart;                /* whether the last character typed needs a space after it */
} outbox;

/* Refuses a character that the signal has no code for, or any once the buffer is full. */
bool outbox_type(outbox *self, uint32_t character, const rtty_signal *signal, rtty_error *error);
/* Whether outbox_type() would refuse any character for want of room. */
bool outbox_is_full(const outbox *self);
/* Ends the line, and the transmission after it. */
void outbox_mark_receive(outbox *self);
void outbox_unmark_receive(outbox *self);
bool outbox_will_receive(const outbox *self);
/* Whether anything is waiting other than spaces, line ends and receive markers. */
bool outbox_has_words(const outbox *self);
/* If words follow the first receive marker, removes that marker and returns true. */
bool outbox_join_overs(outbox *self);
size_t outbox_column(const outbox *self);
bool outbox_near_line_end(const outbox *self);

typedef enum { ERASE_CHARACTER, ERASE_WORD, ERASE_ALL } erasure;
void outbox_erase(outbox *self, erasure how_much);
/* How many characters can still be erased; and erasing all but the first `count` of those. */
size_t outbox_waiting(const outbox *self);
void outbox_erase_after(outbox *self, size_t count);

/* Hands over one character if the transmitter needs it. False on reaching a receive marker. */
bool outbox_feed(outbox *self, rtty_transmitter *transmitter);
/*
 * Call after pulling samples. The characters that the transmitter has finished will have been heard
 * by `due_s`.
 */
void outbox_note_pulled(outbox *self, const rtty_transmitter *transmitter, double due_s);
/* Marks the next character as sent and returns it, if it is due by `now_s`; else 0. */
uint32_t outbox_next_sent(outbox *self, double now_s);
/* The transmission was cut: all that was not heard is waiting again. */
void outbox_take_back(outbox *self);

#endif
