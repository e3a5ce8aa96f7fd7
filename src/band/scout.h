/*
 * Finds out what a peak of the band is. A scout replays the last seconds of a channel around the
 * peak, and puts them to the same trial as a receiver's finder would. It remembers nothing, so any
 * scout gives the same answer.
 */
#ifndef BAND_SCOUT_H
#define BAND_SCOUT_H

#include "dsp/channeliser.h"
#include "rx/common/settings.h"

typedef struct scout scout;

/* The signals that are being copied, whose tones can be no other's. */
typedef struct {
    const rtty_signal *each;
    size_t count;
} known_signals;

/* How far from one tone of such a signal the other may lie. */
double scout_partner_hz(const rtty_signal *told);

/* Keeps `band`. Of `set` it reads neither the rate nor the tones. NULL means no memory. */
scout *scout_create(const settings *set, const channeliser *band);
void scout_destroy(scout *self);

/*
 * True if the peak is a tone of a start-stop signal. Its tones are from the centre of the band.
 * With `final` no more samples will come.
 */
bool scout_identify(scout *self, double peak_hz, known_signals known, bool final,
                    rtty_signal *found);

#endif
