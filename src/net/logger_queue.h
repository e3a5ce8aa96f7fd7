/*
 * A logger's text on its way to the air.
 *
 * A message is some text, a ^r to end it, and a request to transmit, which may come first or last.
 * The logger cannot see the queue, so no part of one message may be left to spoil the next: text
 * that was not sent would go out in front of it, and a stray ^r would end it before it began.
 */
#ifndef NET_LOGGER_QUEUE_H
#define NET_LOGGER_QUEUE_H

#include "station/station.h"

/* Starts as all zeros, but for `our_station`. */
typedef struct {
    station *our_station;
    bool keyed;            /* the transmission in progress is a logger's */
    bool another_is_asked; /* another message has been asked to follow the one that is going out */
    /* The waiting text will be discarded unless a request to transmit comes soon. */
    bool is_leftover;
    /* Text that arrives before this time may belong to a request that failed. */
    double leftover_until_s;
    double added_s;
} logger_queue;

/* Refuses the whole of a text that does not fit. Whatever follows a ^r in it is dropped. */
bool logger_queue_add(logger_queue *self, const char *bytes, size_t count, rtty_error *error);
/* Discards what is waiting, though not the ^r of a transmission in progress. */
void logger_queue_clear(logger_queue *self);
/* Trouble is left in the station's message. */
void logger_queue_transmit(logger_queue *self);
void logger_queue_abort(logger_queue *self);
/* Call it after each station_run(). */
void logger_queue_run(logger_queue *self);

#endif
