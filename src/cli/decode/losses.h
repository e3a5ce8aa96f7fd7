/* Tells the operator when a band receiver has had to leave signals out. */
#ifndef CLI_DECODE_LOSSES_H
#define CLI_DECODE_LOSSES_H

#include "audio/audio.h"
#include "band/band.h"

/* Starts with its first two fields set. */
typedef struct {
    const audio_source_info *audio;
    size_t most_signals; /* the command's own limit; whoever sets a lower one reports that */
    bool said_full, said_short;
} loss_reporter;

/* Call this after each push. Each kind of loss gets one note. */
void report_losses(loss_reporter *self, const band_receiver *band);
/*
 * Call this after band_receiver_finish(). It fails if memory ran short, since the copy is then
 * incomplete.
 */
bool check_losses(loss_reporter *self, const band_receiver *band, rtty_error *error);

#endif
