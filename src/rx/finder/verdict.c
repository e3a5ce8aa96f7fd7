#include "rx/finder/verdict.h"

#include <math.h>

#include "code/signal.h"

/* In nats. Noise alone is tried many times a second, and must not pass in a day. */
#define OVER_NOISE 24.0
#define OVER_HISS 3.0

/* Steady framing must beat other keying by this, and by more where there is more to choose from. */
#define STEADY_TOLD 9.0
#define STEADY_FOUND 11.0
#define AFTER_OTHER_MORE 8.0
/* One tone could be Morse. */
#define ONE_TONE_MORE 5.0
/* It must also keep the clock for this many characters, and for this share of them all. */
enum { LEAST_ON_CLOCK = 3, LEAST_ON_CLOCK_ONE_TONE = 9 };
#define SHARE_ON_CLOCK 0.55
#define SHARE_ON_CLOCK_ONE_TONE 0.85
/* A clock kept this long is proof by itself: forced framing of other modes breaks far sooner. */
enum { LEAST_ON_CLOCK_SMEARED = 17 };
#define SHARE_ON_CLOCK_SMEARED 0.78
/* One tone that repeats itself could be hum, unless it is where a signal was said to be. */
enum { LEAST_VARIETY_ONE_TONE = 6 };

/* Clean keying has no more of these faults than this. */
#define CLEAN_OVERLAP 0.05
#define CLEAN_UNEVENNESS 0.2
/* It may be as uneven as fading makes it, once it has kept that up for this many characters. */
enum { CLEAN_FADING_CHARACTERS = 8 };
/* A faint one must beat hiss by this much more: less than the weakest true one does. */
#define FAINT_OVER_HISS_A_CHARACTER 1.2
/* With no lead of mark it must beat other keying by this many nats. */
#define CLEAN_WITHOUT_LEAD 4.0
#define LEAST_LEAD_UNITS 4.0
/* This many pauses show a typist, and stand in for a lead. */
enum { LEAST_PAUSES = 3 };
/* After one, it may fall behind by what a typist's pauses cost. */
#define TYPING_ALLOWANCE 3.0
#define TYPING_ALLOWANCE_A_CHARACTER 1.0
/* On tones that were not told it needs this many characters, and one more for each nat of oddity.
 */
#define CLEAN_FOUND_CHARACTERS 2.0
/* Unless it starts with more steady mark than data would hold by chance. */
#define LONG_LEAD_UNITS 10.0

/* Telling an operator that the polarity is wrong takes more than copying does. */
#define REVERSED_MORE 8.0

/* A format that leads by less is not trusted until its signal has ended or has run this long. */
#define SURE_MARGIN 20.0
#define MOST_DOUBT_S 2.5
#define ENDED_S 0.6
/* One character alone is too little to learn from, and this is no wait that shows. */
#define LEAST_HEARD_S 0.38
#define LEAST_HEARD_UNITS 17.0
/* A demodulator that learns from fewer faint characters than this would garble them. */
enum { ENOUGH_TO_LEARN = 7 };
/* Enough ASCII to show whether the top bit is parity. */
enum { ENOUGH_FOR_PARITY = 10 };

/* Each step of the squelch above 1 asks for this much more SNR than the least that copies. */
#define WEAKEST_SNR_DB (-15.0)
#define SQUELCH_STEP_DB 3.0

/* In an audit a true signal, fading or weak, does not fall this many nats behind... */
#define REFUTED 28.0
/* ...nor often this many, besides a typist's allowance. */
#define DOUBTED 7.0
/* And a sender on the clock gains at least this much a character. */
#define FIRM_A_CHARACTER 0.3

static double typing_allowance(const evidence *found)
{
    return TYPING_ALLOWANCE + TYPING_ALLOWANCE_A_CHARACTER * (double)found->count;
}

static bool keeps_clock(const evidence *found, size_t least, double share)
{
    return found->on_clock >= least &&
           (double)found->on_clock >= share * (double)(found->count - 1);
}

/* Flutter and multipath together let the rival match start-stop, but cannot fake a long clock. */
static bool is_smeared_but_steady(const evidence *found)
{
    return keeps_clock(found, LEAST_ON_CLOCK_SMEARED, SHARE_ON_CLOCK_SMEARED) &&
           found->overlap < 2 * CLEAN_OVERLAP &&
           found->over_keying > -TYPING_ALLOWANCE_A_CHARACTER * (double)found->count;
}

static bool is_steady(const reading *read, const settings *set, double share, double more)
{
    const evidence *found = &read->found;
    const bool one_tone = found->keyed != RTTY_TONES_BOTH;
    const double demand = (settings_search(set) ? STEADY_FOUND : STEADY_TOLD) + read->oddity +
                          (one_tone ? ONE_TONE_MORE : 0) +
                          (read->after_other ? AFTER_OTHER_MORE : 0);
    if (found->over_keying <= share * demand + more)
        return !one_tone && more == 0 && read->margin > 0 && is_smeared_but_steady(found);
    if (!one_tone)
        return keeps_clock(found, LEAST_ON_CLOCK, SHARE_ON_CLOCK);
    return read->margin > 0 &&
           keeps_clock(found, LEAST_ON_CLOCK_ONE_TONE, SHARE_ON_CLOCK_ONE_TONE) &&
           (!settings_search(set) || found->variety >= LEAST_VARIETY_ONE_TONE);
}

/* Synchronous modes can be forced into characters too, but those come close together. */
static bool types(const evidence *found)
{
    return found->pauses >= LEAST_PAUSES;
}

static bool has_ended(const reading *read, double now_s)
{
    return now_s > read->last_s + ENDED_S;
}

/* A message of a word or less must do, when its format is plain or there will be no more. */
static bool is_long_enough(const reading *read, double now_s)
{
    return (double)read->found.count >= CLEAN_FOUND_CHARACTERS + read->oddity ||
           (read->found.lead_units >= LONG_LEAD_UNITS &&
            (isinf(now_s) || (has_ended(read, now_s) && read->margin > SURE_MARGIN)));
}

static bool is_clean(const reading *read, const settings *set, double now_s)
{
    const evidence *found = &read->found;
    if (found->keyed != set->config.only || found->overlap > CLEAN_OVERLAP ||
        (found->unevenness > CLEAN_UNEVENNESS && found->count < CLEAN_FADING_CHARACTERS))
        return false;
    /* Noise on a faint idle tone can be read as characters, but leaves the other tone dull. */
    if (found->faint &&
        found->over_hiss < OVER_HISS + FAINT_OVER_HISS_A_CHARACTER * (double)found->count)
        return false;
    if (read->after_other || found->breaks > found->pauses)
        return found->over_keying >
               CLEAN_WITHOUT_LEAD + AFTER_OTHER_MORE * (double)(1 + found->breaks);
    const bool led = found->lead_units >= LEAST_LEAD_UNITS || types(found) || isinf(now_s) ||
                     set->config.only == RTTY_TONES_SPACE;
    return found->over_keying >
           (led ? -typing_allowance(found) : CLEAN_WITHOUT_LEAD + read->oddity);
}

static verdict squelch_on(const reading *read, const settings *set, double now_s)
{
    const double squelch = set->config.squelch;
    const double share = fmin(squelch, 1);
    if (squelch == 0 && !settings_search(set))
        return VERDICT_YES;
    if (read->found.over_noise < share * OVER_NOISE ||
        (squelch > 1 && read->found.snr_db < WEAKEST_SNR_DB + SQUELCH_STEP_DB * (squelch - 1)))
        return VERDICT_NO;
    if (read->found.over_hiss > share * OVER_HISS && is_steady(read, set, share, 0))
        return VERDICT_YES;
    /* A format that was outranked must prove itself the harder way. */
    if (read->margin < 0 || !is_clean(read, set, now_s))
        return VERDICT_NO;
    if (!settings_search(set) || is_long_enough(read, now_s))
        return VERDICT_YES;
    return has_ended(read, now_s) && read->found.lead_units < LONG_LEAD_UNITS ? VERDICT_NO
                                                                              : VERDICT_SOON;
}

static bool is_format_sure(const reading *read, const settings *set)
{
    const sighting *seen = &read->seen;
    /* Tones so close that they hardly contrast are as hard to learn from as faint ones. */
    const bool dull =
        read->found.over_hiss < OVER_HISS + FAINT_OVER_HISS_A_CHARACTER * (double)seen->count;
    if ((read->found.faint || dull) && seen->count < ENOUGH_TO_LEARN)
        return false;
    if (set->told.baud != 0 && !settings_search(set))
        return true;
    const bool parity_open = set->told.code == RTTY_CODE_AUTO &&
                             !signal_is_five_unit(&seen->signal) && seen->count < ENOUGH_FOR_PARITY;
    const bool partner_open = settings_search(set) && seen->keyed != set->config.only;
    return read->margin > SURE_MARGIN && !parity_open && !partner_open;
}

verdict verdict_on(const reading *read, const settings *set, double now_s)
{
    const bool polarity_told =
        (set->told.mark_hz != 0 || set->told.space_hz != 0) && !set->config.all;
    /* Tones that are close can cross while they are being put right. */
    const bool crossed =
        !settings_search(set) && (read->seen.signal.space_hz > read->seen.signal.mark_hz) !=
                                     (set->told.space_hz > set->told.mark_hz);
    if ((read->reversed || crossed) && (polarity_told || set->config.only != RTTY_TONES_BOTH)) {
        const bool plain = read->margin > 0 && read->found.keyed == RTTY_TONES_BOTH &&
                           read->found.over_hiss > OVER_HISS &&
                           is_steady(read, set, 1, REVERSED_MORE);
        return plain ? VERDICT_REVERSED : VERDICT_NO;
    }
    const verdict heard = squelch_on(read, set, now_s);
    if (heard != VERDICT_YES)
        return heard;
    if (now_s < read->seen.codes[0].start_s +
                    fmax(LEAST_HEARD_S, LEAST_HEARD_UNITS / read->seen.signal.baud))
        return VERDICT_SOON;
    const bool waited =
        now_s > read->seen.codes[0].start_s + MOST_DOUBT_S || has_ended(read, now_s);
    return waited || is_format_sure(read, set) ? VERDICT_YES : VERDICT_SOON;
}

health verdict_on_audit(const evidence *found)
{
    if (keeps_clock(found, LEAST_ON_CLOCK + 1, SHARE_ON_CLOCK_SMEARED) && found->over_hiss > 0)
        return found->over_keying > FIRM_A_CHARACTER * (double)found->count ? HEALTH_SOUND
                                                                            : HEALTH_UNPROVEN;
    if (found->over_keying < -REFUTED || found->over_hiss < -REFUTED)
        return HEALTH_FALSE;
    if (found->count == 0)
        return found->over_keying < -DOUBTED ? HEALTH_POOR : HEALTH_SOUND;
    if (found->over_keying > FIRM_A_CHARACTER * (double)found->count &&
        keeps_clock(found, LEAST_ON_CLOCK, SHARE_ON_CLOCK))
        return HEALTH_SOUND;
    const bool fits = found->over_keying > -DOUBTED - typing_allowance(found);
    return fits && (found->overlap < 2 * CLEAN_OVERLAP ||
                    keeps_clock(found, LEAST_ON_CLOCK, SHARE_ON_CLOCK))
               ? HEALTH_UNPROVEN
               : HEALTH_POOR;
}
