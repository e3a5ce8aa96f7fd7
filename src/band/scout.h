/*
 * Finds out what a peak of the band is. A scout replays the last seconds of a channel around the
 * peak to a receiver's finder. It remembers nothing, so any scout gives the same answer.
 */
#ifndef BAND_SCOUT_H
#define BAND_SCOUT_H

#include "dsp/channeliser.h"
#include "rx/common/roster.h"
#include "rx/common/settings.h"

typedef struct scout scout;

/* Keeps `band`. Of `set` it reads neither the rate nor the tones. NULL means no memory. */
scout *scout_create(const settings *set, const channeliser *band);
void scout_destroy(scout *self);

/*
 * True if the peak is a tone of a signal that nothing on the roster claims. Its tones are from the
 * centre of the band. With `final` no more samples will come.
 */
bool scout_identify(scout *self, double peak_hz, const roster *on_air, bool final,
                    rtty_signal *found);

#endif
