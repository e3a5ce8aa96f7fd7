/* Text on its way into a transmitter: from the command line, a file, or a pipe as it arrives. */
#ifndef STATION_TEXT_FEED_H
#define STATION_TEXT_FEED_H

#include "rtty/transmitter.h"
#include "sys/input.h"

typedef enum {
    FEED_FULL,    /* the transmitter must send some before it takes more */
    FEED_WAITING, /* the transmitter has all that has arrived */
    /* The text has ended, and the transmitter knows; input_check() reports any failure. */
    FEED_ENDED
} feed_state;

/* Gives the transmitter all that it will take, waiting at most `timeout_s` for each read. */
feed_state feed_text(byte_input *text, rtty_transmitter *transmitter, double timeout_s);

#endif
