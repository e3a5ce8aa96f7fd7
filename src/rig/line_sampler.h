/*
 * A UART in software. It takes the level of a line, sampled at uneven times, and gives start-stop
 * characters.
 *
 * It would rather lose a character than invent one, since any character may key a transmitter. A
 * character is discarded if it has no stop bit, or if its samples came too late to be trusted.
 * After a loss, and at the start, the line must rest at mark for a character's time. So an open
 * loop and its contact bounce give no characters.
 */
#ifndef RIG_LINE_SAMPLER_H
#define RIG_LINE_SAMPLER_H

#include "sys/uart.h"

typedef enum { SAMPLER_SETTLING, SAMPLER_IDLE, SAMPLER_IN_CHARACTER } sampler_state;

typedef struct {
    line_framing framing;
    sampler_state state;
    double last_s; /* of the last sample */
    bool last_mark;
    double mark_since_s;
    bool has_reported;                   /* the present loss has been reported */
    double start_s, start_uncertainty_s; /* the start edge, and how far off that may be */
    unsigned unit;                       /* the next to read, where the start is 0 */
    unsigned code;
} line_sampler;

/* SAMPLED_LOSS comes once for each stretch that could not be read. */
typedef enum { SAMPLED_NOTHING, SAMPLED_CODE, SAMPLED_LOSS } sampler_result;

line_sampler line_sampler_of(const line_framing *framing, double now_s);
/* With SAMPLED_CODE, the character is in `code`. */
sampler_result line_sampler_take(line_sampler *self, double now_s, bool mark);

#endif
