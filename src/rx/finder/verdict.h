/* How much evidence is enough: the squelch's standards, all in one place. */
#ifndef RX_FINDER_VERDICT_H
#define RX_FINDER_VERDICT_H

#include "rx/finder/trial.h"
#include "rx/settings.h"

typedef enum {
    VERDICT_NO,
    VERDICT_SOON, /* a signal, but more of it is needed to be sure of its format */
    VERDICT_YES,
    VERDICT_REVERSED /* a signal, but not of the polarity that was told */
} verdict;

verdict verdict_on(const reading *read, const settings *set, double now_s);

/* For a signal that is being copied. On a `second_chance` it must do better than not fail. */
bool verdict_refutes(const evidence *found, bool second_chance);
bool verdict_is_firm(const evidence *found);

#endif
