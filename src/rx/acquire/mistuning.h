/* A signal of the kind that was told, but upside down or too far from the told tones. */
#ifndef RX_ACQUIRE_MISTUNING_H
#define RX_ACQUIRE_MISTUNING_H

#include "rx/common/settings.h"
#include "rx/framing/trial.h"

/*
 * The name of the rule by which a trial's signal is mistuned, or NULL. A clear case is noted in the
 * report, so that the operator can be told. With `has_copied` the operator is tuned in, so a signal
 * beyond the AFC range is only a neighbour, and is not noted.
 */
const char *mistuning_of(const settings *set, const trial_result *result, bool has_copied,
                         rtty_report *report);

#endif
