/*
 * Puts channels on the signals that the finder proposes, and takes them off again.
 *
 *     working audio -+-> finder --- proposals --+
 *                    |                          v
 *                    +--------------------> channels -> roster -> events
 */
#ifndef RX_DISPATCHER_H
#define RX_DISPATCHER_H

#include "rx/common/settings.h"

typedef struct dispatcher dispatcher;

/* Keeps its pointers, and counts its characters in the report. NULL means no memory. */
dispatcher *dispatcher_create(const settings *set, const working_audio *audio, rtty_report *report);
void dispatcher_destroy(dispatcher *self);

/* Listens from the newest sample on, by the settings as they now are. Its channels are closed. */
void dispatcher_start(dispatcher *self);
/* The audio has grown by a block. With `final` it is the last. */
void dispatcher_advance(dispatcher *self, bool final);
/* Closes every channel. With `final`, all that is pending is decided first. */
void dispatcher_stop(dispatcher *self, bool final, const char *rule);
/* Once it is stopped: the audio is about to start again from time 0. */
void dispatcher_rewind(dispatcher *self, bool keep_senders);

/* Whether it has the framings that other settings need. */
bool dispatcher_suits(const dispatcher *self, const settings *other);

#endif
