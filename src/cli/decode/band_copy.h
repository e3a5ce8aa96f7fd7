/* For I/Q, a band receiver takes the place of decode's receivers. */
#ifndef CLI_DECODE_BAND_COPY_H
#define CLI_DECODE_BAND_COPY_H

#include "band/band.h"
#include "cli/decode/copy.h"
#include "cli/options/iq.h"
#include "measure/level.h"

/* Starts as all zeros, and stays where it is while it is open. */
typedef struct {
    band_receiver *receiver;
    void (*on_event)(void *context, const rtty_event *event);
    void *context;
    double rate_hz;
    level_meter level;
    uint64_t characters;
} band_copy;

/* `config` is what a receiver of audio would be given, with its callback. */
bool band_copy_open(band_copy *self, const copy_plan *plan, const radio_input *radio,
                    const rtty_receiver_config *config, rtty_error *error);
void band_copy_push(band_copy *self, const float *frames, size_t frame_count);
/* Has the length, the levels and the count of characters. */
rtty_report band_copy_report(const band_copy *self);

#endif
