#include "rx/framing/start_stop/formats.h"

#include "code/signal.h"

/* Tones closer than this cannot be told apart in a unit. */
#define MIN_SHIFT_BAUDS 0.35
/* On-off keying of one tone is never faster than this. */
#define FASTEST_ONE_TONE_BAUD 100.0
/* A modem sends this many bits, the last of which may be parity. */
enum { MODEM_BITS = 8 };
/* Fewer codes than this could all have the same parity by chance. */
enum { MIN_FOR_PARITY = 8 };

static rtty_code code_of_length(unsigned bits)
{
    return bits == 8 ? RTTY_CODE_ASCII8 : bits == 7 ? RTTY_CODE_ASCII7 : RTTY_CODE_AUTO;
}

/* Fills in a format's mode, which its tones and speed may identify, and that mode's prior gain. */
static format format_of(const settings *set, const candidate *pair, format kind)
{
    rtty_signal usual = set->told;
    usual.mark_hz = pair->tone_hz[kind.mark];
    usual.space_hz = pair->tone_hz[!kind.mark];
    usual.baud = kind.baud;
    usual.code = usual.code != RTTY_CODE_AUTO ? usual.code : code_of_length(kind.bits);
    signal_fill_usual(&usual);
    kind.mode = settings_mode_of(set, &usual);
    kind.prior_cost -= kind.mode->prior_gain;
    return kind;
}

size_t formats_at_speed(const settings *set, const candidate *pair, size_t speed, format *out)
{
    static const unsigned lengths[] = {5, 7, 8};
    const rtty_signal *told = &set->told;
    /* A modem may fall back to half of its speed, whose bits would pass for pairs of bits. */
    if (pair->mode) {
        const double baud = pair->mode->usual_baud / (speed == 0 ? 1 : 2);
        *out = format_of(set, pair, (format){.baud = baud, .bits = MODEM_BITS, .mark = MARK_TONE});
        return speed <= 1;
    }
    const bool either_speed = set->mode->second_baud != 0 && told->baud == set->mode->usual_baud;
    const double told_baud = either_speed && speed > 0 ? set->mode->second_baud : told->baud;
    const double baud = told->baud != 0 ? told_baud : standard_speeds[speed].baud;
    const bool possible = pair->keyed == RTTY_TONES_BOTH
                              ? fabs(candidate_shift_hz(pair)) > MIN_SHIFT_BAUDS * baud
                              : baud <= FASTEST_ONE_TONE_BAUD;
    if (told->baud != 0 ? speed > either_speed : !possible)
        return 0;
    const bool code_told = !set->finds_length;
    size_t count = 0;
    for (size_t length = 0; length < (code_told ? 1 : COUNT_OF(lengths)); length++) {
        const unsigned bits = code_told ? signal_bits(told) : lengths[length];
        const double prior_cost = told->baud != 0      ? 0
                                  : bits == lengths[0] ? standard_speeds[speed].five_unit
                                                       : standard_speeds[speed].ascii;
        format kind = {.baud = baud, .bits = bits, .mark = MARK_TONE, .prior_cost = prior_cost};
        out[count++] = format_of(set, pair, kind);
        kind.mark = SPACE_TONE;
        if (set->config.only == RTTY_TONES_BOTH)
            out[count++] = format_of(set, pair, kind);
    }
    return count;
}

bool formats_find(const settings *set, const candidate *pair, leading_format lead, format *out)
{
    const double *tone_hz = pair->tone_hz;
    const unsigned mark =
        fabs(tone_hz[MARK_TONE] - lead.mark_hz) < fabs(tone_hz[SPACE_TONE] - lead.mark_hz)
            ? MARK_TONE
            : SPACE_TONE;
    for (size_t speed = 0; lead.bits != 0 && speed < STANDARD_SPEEDS; speed++) {
        format formats[MAX_FORMATS_A_SPEED];
        const size_t count = formats_at_speed(set, pair, speed, formats);
        for (const format *each = formats; each < formats + count; each++) {
            if (each->baud == lead.baud && each->bits == lead.bits && each->mark == mark) {
                *out = *each;
                return true;
            }
        }
    }
    return false;
}

/* Whether the codes have a parity, allowing for one in eight to be garbled. */
static bool has_parity(const sighting *seen, rtty_parity parity)
{
    const rtty_signal seven = {.code = RTTY_CODE_ASCII7, .parity = parity};
    size_t fitting = 0;
    for (size_t n = 0; n < seen->count; n++)
        fitting += signal_add_parity(&seven, seen->codes[n].code) == seen->codes[n].code;
    return 8 * fitting >= 7 * seen->count;
}

void formats_name_code(sighting *seen, unsigned bits)
{
    rtty_signal *signal = &seen->signal;
    signal->code = code_of_length(bits);
    if (bits != 8 || has_parity(seen, RTTY_PARITY_SPACE))
        return;
    for (rtty_parity parity = RTTY_PARITY_EVEN; parity <= RTTY_PARITY_ODD; parity++) {
        if (seen->count >= MIN_FOR_PARITY && has_parity(seen, parity)) {
            signal->code = RTTY_CODE_ASCII7;
            signal->parity = parity;
        }
    }
    if (has_parity(seen, RTTY_PARITY_MARK)) {
        signal->code = RTTY_CODE_ASCII7;
        signal->parity = RTTY_PARITY_NONE;
    }
}
