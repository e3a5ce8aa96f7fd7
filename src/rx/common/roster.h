/*
 * Who is on the air: the one answer to "is this the same signal?", for audio and for a whole band.
 *
 * Each station, which is a channel or a slice, claims the tones that it is copying, so that nothing
 * looks for them again. Even so a sender that lies between two stations is heard by both, and a new
 * station may replay what an old one has copied. So all events go out through the roster. The first
 * station to give out an over keeps it, and any other copy is dropped.
 */
#ifndef RX_COMMON_ROSTER_H
#define RX_COMMON_ROSTER_H

#include "rx/common/claims.h"
#include "rx/common/trace.h"

/* One of many stations is given up after this long with nothing to copy. */
#define UNUSED_S 30.0

typedef struct {
    struct roster_entry *stations;
    size_t used;     /* stations from this one up have neither a claim nor an over */
    bool has_copied; /* any character has gone out */
    void (*on_event)(void *context, const rtty_event *event);
    void *context;
    trace_observer trace;
} roster;

/* Whether two measures of a signal agree as well as two receivers' measures of one sender do. */
bool is_same_signal(const rtty_signal *a, const rtty_signal *b);

/* Whether two measures of a speed are near enough to be one sender's. */
bool is_same_speed(const rtty_signal *a, const rtty_signal *b);

/* `on_event` may be NULL. False means no memory. */
bool roster_init(roster *self, size_t stations, void (*on_event)(void *, const rtty_event *),
                 void *context, trace_observer trace);
void roster_free(roster *self);
/* Forgets every claim and every over. */
void roster_clear(roster *self);

/* NULL gives up the station's claim. */
void roster_claim(roster *self, size_t station, const claim *tones);
bool roster_is_claimed(const roster *self, double hz);
/* The claims that reach from `low_hz` to `high_hz`, with their tones counted from `low_hz`. */
void roster_list_claims(const roster *self, double low_hz, double high_hz, claims *out);

/*
 * Gives out a station's event, unless it is another copy of an over. START and END go out around
 * the characters that remain. True for a new character.
 */
bool roster_pass(roster *self, const rtty_event *event);

#endif
