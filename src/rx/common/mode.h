/*
 * A mode is a kind of signal that the receiver can copy: the framing that reads it, and what is
 * known of its senders beforehand. The rows are in rx/modes.c. Code elsewhere reads a row's fields,
 * and never asks which row it has.
 */
#ifndef RX_COMMON_MODE_H
#define RX_COMMON_MODE_H

#include "rtty/receiver.h"

/* The prior of the envelope detector's search. A cost is minus the logarithm of a probability. */
typedef struct {
    float arrival;      /* a signal comes to a frequency that was in use just now */
    float departure;    /* it goes */
    float no_lead;      /* it begins with its start bit, and no mark before that */
    float other_mode;   /* some other mode comes */
    float other_fsk;    /* the cost of each step, if the other mode is FSK */
    bool drops_carrier; /* the line is silent between characters, and does not rest on mark */
    bool repeats_codes; /* one character often comes many times over */
} keying_prior;

enum { DEMOD_CHOICES = RTTY_DEMOD_CLASSIC + 1 };

typedef struct {
    const char *name;
    const char *word; /* its name in JSON; NULL if its code names it, as baudot or ascii */
    /*
     * Whether a signal, as told or as found, is of this mode. The first row that matches is used.
     */
    bool (*includes)(const rtty_signal *signal);
    /* Whether it is to be looked for, given what is told. */
    bool (*may_be)(const rtty_signal *told);
    /* The framing for each rtty_demod; NULL where that demodulator cannot copy the mode. */
    const struct framing *framings[DEMOD_CHOICES];

    /* How it is acquired. */
    double usual_baud;
    double usual_mark_hz, usual_space_hz; /* where to try it, if it makes no peaks; else 0 */
    double second_baud;                   /* tried too when the usual speed is told; or 0 */
    double tone_tolerance; /* each tone may be out by this share; if not 0, it needs a trial */
    double prior_gain;     /* what a trial's score gains when its tones are this mode's, in nats */
    bool shows_polarity;   /* its code tells mark from space, so either sideband will do */
    bool has_one_tone;     /* a peak is tried alone, and its framing can search the band itself */
    bool must_be_told;     /* even RTTY_CODE_ANY does not look for it */

    /* How it is copied. */
    bool piles_up;     /* several machines may send at once, and each gets a second reading */
    bool is_broadcast; /* nobody is waiting to answer, so its text may wait for that reading */
    keying_prior keying;
    bool one_sender; /* both ends keep one shift between letters and figures */
    bool is_data;    /* every code counts, so none may be left out or come twice */

    /* How it is shown. */
    bool has_start_and_stop;
    bool is_binary; /* its codes are not text, and nothing may be added to them */
    double pause_s; /* a sender that is back within this time never left */
} rx_mode;

#endif
