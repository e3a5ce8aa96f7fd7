/* For I/Q, a band receiver takes the place of decode's receivers. */
#ifndef CLI_DECODE_BAND_COPY_H
#define CLI_DECODE_BAND_COPY_H

#include "cli/decode/copy.h"
#include "cli/options/iq.h"
#include "rx/common/trace.h"

typedef struct band_copy band_copy;

/* `config` is what a receiver of audio would be given, with its callback. */
band_copy *band_copy_create(const copy_plan *plan, const audio_source_info *audio,
                            const radio_input *radio, const rtty_receiver_config *config,
                            trace_observer trace, rtty_error *error);
void band_copy_push(band_copy *self, const float *frames, size_t frame_count);
void band_copy_finish(band_copy *self);
/* Call this after band_copy_finish(). False if signals were lost for want of memory. */
bool band_copy_check(band_copy *self, rtty_error *error);
/* Only the length, the levels and the count of characters are filled in. */
rtty_report band_copy_report(const band_copy *self);
void band_copy_destroy(band_copy *self);

#endif
