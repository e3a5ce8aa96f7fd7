#include "rx/finder/verdict.h"

#include "code/signal.h"

/* All in nats. Noise alone is tried many times a second, and must not pass in a day. */
#define OVER_NOISE 24.0
#define OVER_HISS 3.0
/* Over other keying: little on told tones, where nothing else is likely, and more elsewhere. */
#define OVER_KEYING_TOLD 0.5
#define OVER_KEYING_FOUND 5.0
/* One tone could be Morse, and a run picked from amid something else could be luck. */
#define ONE_TONE_MORE 14.0
#define AMID_OTHER_MORE 14.0
/* Telling an operator that the polarity is wrong takes more than copying does. */
#define REVERSED_MORE 12.0

/* A format that leads by less is not trusted until its signal has ended or has run this long. */
#define SURE_MARGIN 9.0
#define MOST_DOUBT_S 2.5
#define ENDED_S 0.6
/* Enough ASCII to show whether the top bit is parity. */
enum { ENOUGH_FOR_PARITY = 10 };

/* Each step of the squelch above 1 asks for this much more SNR than the least that copies. */
#define WEAKEST_SNR_DB (-15.0)
#define SQUELCH_STEP_DB 3.0

/* A true signal, fading or weak, does not fall this far behind in an audit. */
#define REFUTED 25.0
/* A sender on the clock gains at least this much a character. */
#define FIRM_A_CHARACTER 1.5

static double keying_demand(const reading *read, const settings *set)
{
    const bool told = settings_tell_tones(set) && !set->config.all;
    const bool one_tone = read->found.keyed != set->config.only;
    return (told ? OVER_KEYING_TOLD : OVER_KEYING_FOUND) + read->oddity +
           (one_tone ? ONE_TONE_MORE : 0) + (read->found.amid_other ? AMID_OTHER_MORE : 0);
}

static bool is_signal(const reading *read, const settings *set, double more)
{
    const evidence *found = &read->found;
    const double squelch = set->config.squelch;
    if (squelch == 0 && more == 0)
        return true;
    if (squelch > 1 && found->snr_db < WEAKEST_SNR_DB + SQUELCH_STEP_DB * (squelch - 1))
        return false;
    const double share = more > 0 || squelch > 1 ? 1 : squelch;
    return found->over_noise > share * OVER_NOISE && found->over_hiss > share * OVER_HISS &&
           found->over_keying > share * keying_demand(read, set) + more;
}

verdict verdict_on(const reading *read, const settings *set, double now_s)
{
    const bool polarity_told =
        (set->told.mark_hz != 0 || set->told.space_hz != 0) && !set->config.all;
    if (read->reversed && (polarity_told || set->config.only != RTTY_TONES_BOTH))
        return is_signal(read, set, REVERSED_MORE) ? VERDICT_REVERSED : VERDICT_NO;
    if (!is_signal(read, set, 0))
        return VERDICT_NO;
    const sighting *seen = &read->seen;
    const bool format_told = polarity_told && set->told.baud != 0;
    const bool parity_open = set->told.code == RTTY_CODE_AUTO &&
                             !signal_is_five_unit(&seen->signal) && seen->count < ENOUGH_FOR_PARITY;
    const bool sure = format_told || (read->margin > SURE_MARGIN && !parity_open);
    const bool waited =
        now_s > seen->codes[0].start_s + MOST_DOUBT_S || now_s > read->last_s + ENDED_S;
    return sure || waited ? VERDICT_YES : VERDICT_SOON;
}

bool verdict_refutes(const evidence *found, bool second_chance)
{
    if (second_chance)
        return found->count == 0 || found->whole_over_keying < 0 ||
               found->whole_over_hiss < -REFUTED;
    return found->whole_over_keying < -REFUTED || found->whole_over_hiss < -REFUTED;
}

bool verdict_is_firm(const evidence *found)
{
    return found->whole_over_keying > FIRM_A_CHARACTER * (double)found->count;
}
