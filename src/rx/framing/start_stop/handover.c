#include "rx/framing/start_stop/handover.h"



/* Tones differ if they do by more than fading and keying move them, and by more than noise does. */
#define SAME_TONE_BAUDS 0.12
#define SAME_TONE_SIGMAS 4.0
/* A typist gives that test a chance to err at every key. */
#define TYPIST_TONE_BAUDS 0.3
/* A shorter gap has no room for one sender's tail and another's lead. */
#define LEAST_BREAK_UNITS 2.5
/* A clock runs on through a fade to within this. */
#define ON_CLOCK_UNITS 0.35
/* No character holds this much mark, so a signal that comes back with it has not just faded. */
#define LONG_LEAD_UNITS 8.0F
/* Above this SNR of a unit, a shorter lead or a step of this ratio in power shows as much. */
#define SWITCHED_UNIT_SNR 10.0
#define LEAST_LEAD_UNITS 2.0F
#define LEVEL_STEP 16.0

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
           slack_bauds * baud + SAME_TONE_SIGMAS * hypot(old.error_hz, new.error_hz);
}

static bool is_switched_on(const envelope_character *last, const envelope_character *next,
                           double baud)
{
    const sender_estimate going = sender_measure((character_run){last, 1}, baud);
    const sender_estimate coming = sender_measure((character_run){next, 1}, baud);
    return next->lead_units >= LONG_LEAD_UNITS ||
           (fmax(going.unit_snr, coming.unit_snr) > SWITCHED_UNIT_SNR &&
            (next->lead_units >= LEAST_LEAD_UNITS ||
             fabs(log(going.power / coming.power)) > log(LEVEL_STEP)));
}

handover handover_between(character_run before, character_run after, const rx_mode *mode,
                          double baud, double heard_s)
{
    if (before.count == 0)
        return (handover){SENDER_IS_NEW, "first"};
    before = run_end(before, HANDOVER_CHARACTERS);
    after.count = min_size(after.count, HANDOVER_CHARACTERS);
    const envelope_character *last = &before.characters[before.count - 1];
    const envelope_character *next = after.characters;
    if ((next->start_s - last->end_s) * baud < LEAST_BREAK_UNITS)
        return (handover){SENDER_GOES_ON, "no-break"};
    if (mode->one_sender)
        return (handover){next->arrives ? SENDER_RESUMES : SENDER_GOES_ON, "one-sender"};
    if (next->arrives &&
        next->start_s - next->lead_units / baud > fmax(last->end_s, heard_s) + LONGEST_FADE_S)
        return (handover){SENDER_IS_NEW, "long-absence"};

    const bool machine = sender_is_machine(before);
    if (tones_differ(before, after, baud, machine ? SAME_TONE_BAUDS : TYPIST_TONE_BAUDS))
        return (handover){SENDER_IS_NEW, "other-tones"};
    if (!machine || next->run > 0 || handover_keeps_clock(last, next, baud))
        return (handover){SENDER_GOES_ON, "no-break"};
    if (next->arrives && is_switched_on(last, next, baud))
        return (handover){SENDER_IS_NEW, "switched-on"};
    return (handover){SENDER_RESUMES, "new-clock"};
}
