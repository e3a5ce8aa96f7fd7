/*
 * The UART: the selector mechanism of a printer.
 *
 * It waits for a fall from mark to space, checks that a real start bit follows a real mark, and
 * samples each unit once. Noise shifts any one edge, so it times the character by all its edges.
 * It judges a character only once it has seen the stop, and so after a false start it can go back
 * for the true one. While characters keep a rhythm, as from a tape, it holds to that through a
 * spoilt start or stop, and reports the latter as a framing error. A pause ends the rhythm. A stop
 * of any length from one unit will do.
 */
#ifndef RX_FRAMING_CLASSIC_UART_H
#define RX_FRAMING_CLASSIC_UART_H

#include "rx/framing/classic/slicer.h"

/* A character is sampled in the mark before it, its start, up to nine bits, and its stop. */
enum { UART_BEFORE, UART_START, UART_FIRST_BIT, UART_MAX_SAMPLES = 12 };
enum { UART_HISTORY = 256 };

typedef struct {
    unsigned code;
    bool framing_error;
    double start_step; /* the middle of the start bit */
    unsigned sample_count;
    slicer_output samples[UART_MAX_SAMPLES];
    /*
     * The centred sums of a least-squares line through the falling edges: x is an edge's unit, and
     * y is how late it is, in steps.
     */
    double edge_sum_xy, edge_sum_xx;
} uart_character;

typedef struct {
    double unit_steps;
    unsigned bits;
    int offset[UART_MAX_SAMPLES]; /* of each sample from the middle of the start bit */
    int range_steps;
    int slack_steps;

    slicer_output history[UART_HISTORY];
    int64_t steps;
    int64_t hunt;      /* the next step at which to look for a fall */
    double last_start; /* between steps, or rounding would upset the rhythm */
    double period_steps;
    int rhythm; /* how many recent characters have kept the period */
} uart;

void uart_init(uart *self, const pace *timing, unsigned bits, double range_percent);
/*
 * Forgets the rhythm. Call it when the last character may have been noise, in which a rhythm would
 * sustain itself.
 */
void uart_forget_rhythm(uart *self);
/* True if this step completes a character. */
bool uart_step(uart *self, const slicer_output *sliced, uart_character *character);

#endif
