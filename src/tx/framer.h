/*
 * The framer: codes in, timed states of the line out.
 *
 * It is the distributor of a teleprinter, with the lead, idling, test signals and tail of a
 * transmission around it. It knows nothing of audio, so it can key a serial line as well.
 */
#ifndef TX_FRAMER_H
#define TX_FRAMER_H

#include "tx/emission.h"

/* The lead covers the 300 ms that a voice-operated transmitter may lose. */
#define USUAL_LEAD_S 0.5

/* LINE_OFF means no carrier. It ends a transmission, and fills a text telephone's pauses. */
typedef enum { LINE_OFF, LINE_MARK, LINE_SPACE } line_state;

/* No element is shorter than a unit. Steady states come a unit or two at a time. */
typedef struct {
    line_state state;
    double seconds;
    bool is_framed;        /* part of a start-stop character */
    bool starts_character; /* for a UART, which frames `code` itself */
    unsigned code;
    bool is_diddle;
} line_element;

typedef enum { FRAMER_LEAD, FRAMER_TRAFFIC, FRAMER_PAUSED, FRAMER_OVER } framer_phase;

typedef struct {
    keyboard keys;
    emission slots; /* for SITOR-B, in place of the lead, the idling and the tail */
    double unit_s, lead_s, tail_s;
    bool diddle;

    framer_phase phase;
    bool ending, aborted;
    double steady_s;     /* how long the lead, or the mark since the last character, has lasted */
    unsigned bits;       /* what is left of the character, with the next bit lowest */
    unsigned bit_count;  /* how many bits are left, counting the stop */
    uint64_t bytes_sent; /* as of the last whole character */
    rtty_test test;
    double test_left_s;
    line_state last_state;
} framer;

/* The signal must be filled in, and both it and the config must have been checked. */
void framer_init(framer *self, const rtty_signal *signal, const rtty_transmitter_config *config);
void framer_begin(framer *self);
void framer_end(framer *self);
void framer_abort(framer *self);
/* False once the transmission is over. */
bool framer_next(framer *self, line_element *element);

/* For keying FSK directly: write to the transmitter as usual, but take elements, not samples. */
framer *transmitter_framer(rtty_transmitter *transmitter);

#endif
