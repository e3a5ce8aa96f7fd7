/*
 * Start-stop's trial of a pair of tones. The envelope detector is run in every format that is open.
 * The best must beat every other mode at every speed, since so many were tried, and must then pass
 * the same squelch as it would in a channel, and scrutiny.
 */
#ifndef RX_FRAMING_START_STOP_TRIAL_H
#define RX_FRAMING_START_STOP_TRIAL_H

#include "rx/detect/envelope/squelch.h"
#include "rx/framing/pattern.h"
#include "rx/framing/start_stop/formats.h"

typedef struct {
    envelopes heard;
    frame_search searches[MAX_FORMATS_A_SPEED];
    const settings *set;

    /* Of the trial that is under way. */
    candidate pair;
    trial_terms terms;
    size_t work;
    double rival_merit; /* of the best other mode so far */
    /* The merit of free FSK at the latest speed, and its best merit at any speed so far. */
    double keying_merit, top_keying_merit;
    double scintillation; /* of the tones, at the speed at which the best rival scored */
    envelope_character characters[MAX_SIGHTED];
    shape_run shapes;      /* of the same characters */
    bool has_passed_speed; /* the signal is slower than the speeds that are left to rank */
    bool ranks_all_speeds; /* even those that are past the signal's */
    bool in_flutter;       /* it is listening for tones that flutter has smeared */
    bool followed;         /* its last reading ends in some other keying */
    bool present;          /* its last reading ends in a signal, if only in idle mark */
} trial;

#endif
