/*
 * Whether a character comes from the sender of the one before it.
 *
 * Nobody takes over another's clock, so a character that keeps it is the same sender's, wherever
 * the dial has put it. After a break, a new sender shows by its tones, or else by the lead of mark
 * with which a transmitter comes on.
 */
#ifndef RX_FRAMING_START_STOP_HANDOVER_H
#define RX_FRAMING_START_STOP_HANDOVER_H

#include "rx/common/mode.h"
#include "rx/detect/envelope/sender.h"

typedef enum {
    SENDER_GOES_ON,
    SENDER_RESUMES, /* probably the same sender, but with a new phase and clock */
    SENDER_IS_NEW
} sender_change;

typedef struct {
    sender_change kind;
    const char *rule; /* that decided it */
} handover;

/* A signal that is away for longer has ended, not faded. */
#define LONGEST_FADE_S 2.5
/* Characters on each side of a break that are enough to compare. */
enum { HANDOVER_CHARACTERS = 5 };

/* `before` ends where `after` begins, and may be empty. */
handover handover_between(character_run before, character_run after, const rx_mode *mode,
                          double baud);
/*
 * Whether a channel's first character, of a `signal`, only carries on from a `known` sender whose
 * copy ended at `ended_s`: as it does when the channel is opened again at a truer speed.
 */
bool handover_carries_on(const rtty_signal *known, double ended_s, const rtty_signal *signal,
                         const envelope_character *first);
/* Whether a character lies on the clock of an earlier one, as it does after a short fade. */
bool handover_keeps_clock(const envelope_character *last, const envelope_character *next,
                          double baud);

#endif
