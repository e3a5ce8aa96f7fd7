/* One run of the keyer: from its paddles to the sound, the radio, the echo and the saved script. */
#ifndef CLI_MORSE_KEYER_SESSION_H
#define CLI_MORSE_KEYER_SESSION_H

#include "cli/morse/output.h"
#include "rig/paddles.h"
#include "rtty/morse.h"

typedef struct {
    rtty_keyer_config config; /* already checked; its callback is not used */
    paddles_spec paddles;
    morse_plan plan;
    bool tail_follows_speed; /* the user gave no tail, so it changes with the speed */
    double latency_s;
    const char *record_path; /* or NULL; only if keys_directly() */
    const char *save_path;   /* or NULL */
    const char *save_note;   /* a comment for the top of that script */
} keyer_setup;

/*
 * Whether the keyer drives the sidetone and the key line itself, with the least delay. It cannot
 * with PTT and no key line: the tone is then what goes on the air, and must wait for the lead.
 */
static inline bool keys_directly(const morse_plan *plan)
{
    return plan->live && (plan->has_key_line || !plan->has_ptt);
}

double keyer_usual_tail_s(double wpm);

/* A script that drives no device runs as fast as it can; all else runs in real time. */
bool run_keyer_session(const keyer_setup *setup, rtty_error *error);

#endif
