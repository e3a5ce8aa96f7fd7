/*
 * What `tune` shows of I/Q: the findings of analyser.h, with frequencies as offsets from the
 * centre.
 *
 * It runs no receiver, but watches a band receiver: the spectra are those of its channeliser, and
 * the keying of each character is measured on audio that is cut from the same spectra again.
 */
#ifndef MEASURE_BAND_ANALYSER_H
#define MEASURE_BAND_ANALYSER_H

#include "dsp/channeliser.h"
#include "measure/analyser.h"

typedef struct band_analyser band_analyser;

/* `band` must outlive the analyser. Events have stations below `stations`. NULL means no memory. */
band_analyser *band_analyser_create(const rtty_signal *wanted, const channeliser *band,
                                    size_t stations);
/* Call after the channeliser has taken these frames, which must have added at most one spectrum. */
void band_analyser_follow(band_analyser *self, const float *frames, size_t frame_count);
void band_analyser_take(band_analyser *self, const rtty_event *event);
/* Sets the findings' audio to the newest audio of this signal, enough to draw a scope. */
void band_analyser_watch(band_analyser *self, const rtty_signal *signal);
const findings *band_analyser_findings(const band_analyser *self);
void band_analyser_destroy(band_analyser *self);

#endif
