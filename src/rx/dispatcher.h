/*
 * Puts channels on the signals that the finder proposes, and takes them off again.
 *
 *     working audio -+-> finder --- proposals --+
 *                    |                          v
 *                    +--------------------> channels -> roster -> events
 */
#ifndef RX_DISPATCHER_H
#define RX_DISPATCHER_H

#include "rx/channel.h"

typedef struct dispatcher dispatcher;

/* Keeps its pointers, and counts its characters in the report. NULL means no memory. */
dispatcher *dispatcher_create(const settings *set, const working_audio *audio, rtty_report *report,
                              void (*on_event)(void *, const rtty_event *), void *context);
void dispatcher_destroy(dispatcher *self);

/* Listens from the newest sample on, with the current settings. Every channel must be closed. */
void dispatcher_start(dispatcher *self);
/*
 * The audio has ended, and silence will flush the filters until `final_s`. Only the final look is
 * taken, since the step down to that silence would make peaks for any other.
 */
void dispatcher_expect_end(dispatcher *self, double final_s);
/* The audio has grown by a block. With `final` it is the last. */
void dispatcher_advance(dispatcher *self, bool final);
/* Closes every channel. With `final`, all that is pending is decided first. */
void dispatcher_stop(dispatcher *self, bool final, const char *rule);
/* For a stopped dispatcher, when the audio is about to start again from time 0. */
void dispatcher_rewind(dispatcher *self, bool keep_senders);

/* Listens to a side's audio again from `from_s`, since a tone has been cancelled in it. */
void dispatcher_listen_again(dispatcher *self, size_t side, double tone_hz, double from_s);

size_t dispatcher_channel_count(const dispatcher *self);
const channel *dispatcher_channel(const dispatcher *self, size_t station);
/* A pair of tones that alternates, but that no framing can explain. False if there is none. */
bool dispatcher_unexplained(const dispatcher *self, candidate *pair, size_t *side);
/* One for each side. */
survey *dispatcher_surveys(dispatcher *self);
/* Whether it has the framings that other settings need. */
bool dispatcher_suits(const dispatcher *self, const settings *other);

#endif
