/*
 * How much evidence is enough: the squelch's standards, all in one place.
 *
 * A signal can prove itself in two ways. A machine's steady framing, kept up for some characters,
 * is proof however weak or distorted the signal. Or it is clean frequency-shift keying that never
 * breaks the framing, which takes only a character or two and lets a typist pause.
 */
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

/* `now_s` is INFINITY when no more audio will come. */
verdict verdict_on(const reading *read, const settings *set, double now_s);

/* From best to worst. */
typedef enum {
    HEALTH_SOUND,
    HEALTH_UNPROVEN, /* nothing is wrong, but another tone or format might do better */
    HEALTH_POOR,     /* a true signal may seem so now and then, but not twice running */
    HEALTH_FALSE
} health;

/* For a signal that is being copied. */
health verdict_on_audit(const evidence *found);

#endif
