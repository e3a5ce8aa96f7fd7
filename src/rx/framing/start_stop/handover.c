#include "rx/framing/start_stop/handover.h"

/*
 * A typist's tones are compared at every key, each time with a chance of error, so they may differ
 * by this larger share of the speed.
 */
#define TYPIST_TONE_BAUDS 0.3
/* A shorter gap has no room for one sender's tail and another's lead. */
#define MIN_BREAK_UNITS 2.5
/* After a fade, a sender's characters still lie within this of its old clock. */
#define ON_CLOCK_UNITS 0.35
/* No character holds this much mark, so a signal that comes back with it has not just faded. */
#define LONG_LEAD_UNITS 8.0F
/* A transmitter comes on with at least this much mark, and a signal out of a fade with none. */
#define MIN_LEAD_UNITS 2.0F
/* A channel at the wrong speed has still measured the speed and the tones to within these. */
#define MISJUDGED_SPEED 0.13
#define MISJUDGED_TONE_BAUDS 0.3

bool handover_carries_on(const rtty_signal *known, double ended_s, const rtty_signal *signal,
                         const envelope_character *first)
{
    const double slack_hz = MISJUDGED_TONE_BAUDS * signal->baud;
    const double break_s = MIN_BREAK_UNITS / signal->baud;
    return known->code == signal->code && fabs(known->baud / signal->baud - 1) < MISJUDGED_SPEED &&
           fabs(known->mark_hz - signal->mark_hz) < slack_hz &&
           fabs(known->space_hz - signal->space_hz) < slack_hz &&
           first->start_s < ended_s + break_s && first->end_s > ended_s - break_s;
}

bool handover_keeps_clock(const envelope_character *last, const envelope_character *next,
                          double baud)
{
    const double gap_s = next->start_s - last->start_s;
    return last->run >= MACHINE_RUN && gap_s < LONGEST_FADE_S &&
           next->lead_units < LONG_LEAD_UNITS &&
           fabs(remainder(gap_s, last->period_s)) * baud < ON_CLOCK_UNITS;
}

static bool tones_differ(character_run before, character_run after, double baud, double slack_bauds)
{
    const sender_estimate old = sender_measure(before, baud);
    const sender_estimate new = sender_measure(after, baud);
    return fabs(middle_of(old.tone_hz) - middle_of(new.tone_hz)) >
           slack_bauds * baud + TONE_SIGMAS * hypot(old.error_hz, new.error_hz);
}

handover handover_between(character_run before, character_run after, const rx_mode *mode,
                          double baud)
{
    if (before.count == 0)
        return (handover){SENDER_IS_NEW, "first"};
    before = run_end(before, HANDOVER_CHARACTERS);
    after.count = min_size(after.count, HANDOVER_CHARACTERS);
    const envelope_character *last = &before.characters[before.count - 1];
    const envelope_character *next = after.characters;
    const bool switched_on = next->arrives && next->lead_units >= MIN_LEAD_UNITS;
    if ((next->start_s - last->end_s) * baud < MIN_BREAK_UNITS && !switched_on)
        return (handover){SENDER_GOES_ON, "no-break"};
    if (mode->one_sender)
        return (handover){next->arrives ? SENDER_RESUMES : SENDER_GOES_ON, "one-sender"};
    if (next->arrives && next->start_s - next->lead_units / baud > last->end_s + LONGEST_FADE_S)
        return (handover){SENDER_IS_NEW, "long-absence"};

    const bool machine = sender_is_machine(before);
    if (tones_differ(before, after, baud, machine ? TONE_SLACK_BAUDS : TYPIST_TONE_BAUDS))
        return (handover){SENDER_IS_NEW, "other-tones"};
    if (!machine || next->run > 0 || handover_keeps_clock(last, next, baud))
        return (handover){SENDER_GOES_ON, "no-break"};
    if (switched_on)
        return (handover){SENDER_IS_NEW, "switched-on"};
    return (handover){SENDER_RESUMES, "new-clock"};
}
