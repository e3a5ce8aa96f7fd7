#include "rx/acquire/mistuning.h"

/* The merit, in nats, that is needed to tell the operator that the polarity is wrong. */
#define REVERSED_MERIT 30.0

const char *mistuning_of(const settings *set, const trial_result *result, bool has_copied,
                         rtty_report *report)
{
    const rtty_signal *signal = &result->seen.signal;
    const bool plain = result->outcome == TRIAL_PASSED && result->seen.keyed == RTTY_TONES_BOTH;
    if (result->reversed && (set->told.mark_hz != 0 || set->told.space_hz != 0) &&
        !set->config.all &&
        !(set->extras.mark_may_be_middle && settings_within_afc(set, signal, 0))) {
        rtty_signal turned_back = *signal;
        turned_back.mark_hz = signal->space_hz;
        turned_back.space_hz = signal->mark_hz;
        report->seems_reversed |=
            plain && result->merit > REVERSED_MERIT && settings_within_afc(set, &turned_back, 0);
        return "reversed";
    }
    if (settings_within_afc(set, signal, 0))
        return NULL;
    if (plain && !has_copied) {
        report->nearby_mark_hz = signal->mark_hz;
        report->nearby_space_hz = signal->space_hz;
    }
    return "beyond-afc";
}
