/*
 * The spotter: the band receiver's events in, spots out, in constant memory. docs/skimmer.md tells
 * how a call comes to be believed.
 *
 *     events -> over -> cq (who is calling) -> consensus (how the call is spelt) -> spot
 */
#ifndef SKIM_SPOTTER_H
#define SKIM_SPOTTER_H

#include "rtty/receiver.h"
#include "skim/call_list.h"
#include "skim/spot.h"

typedef struct spotter spotter;

typedef struct {
    double zero_hz;         /* the radio frequency of a tone of 0 Hz */
    bool inverted;          /* a higher tone is a lower frequency, as on the lower sideband */
    const call_list *known; /* may be NULL; it must outlive the spotter */
    void (*on_spot)(void *context, const spot *heard);
    void *context;
} spotter_config;

spotter *spotter_create(const spotter_config *config, rtty_error *error);
/* An over is judged when it ends. The event's station is below BAND_MAX_STATIONS. */
void spotter_take(spotter *self, const rtty_event *event);
void spotter_destroy(spotter *self);

#endif
