/* What takes the samples of `tune`: an analyser, or for I/Q a band receiver and band analyser. */
#ifndef CLI_TUNE_INPUT_H
#define CLI_TUNE_INPUT_H

#include "band/band.h"
#include "cli/decode/listener.h"
#include "cli/decode/losses.h"
#include "cli/options/iq.h"
#include "measure/band_analyser.h"

/* Starts as all zeros but for the observer, and must not be moved while it is open. */
typedef struct {
    stretch_observer observer;
    radio_input radio;

    analyser *audio;
    listener *elsewhere;

    band_receiver *receiver;
    band_analyser *band;
    stretches in_band;
    size_t piece_frames;
    loss_reporter losses;
} tune_input;

/* Close it even if this fails. */
bool tune_input_open(tune_input *self, const invocation *call, const audio_source_info *audio,
                     const rtty_signal *wanted, rtty_error *error);
void tune_input_push(tune_input *self, const float *frames, size_t frame_count);
void tune_input_finish(tune_input *self);
/* Call this after tune_input_finish(). False if signals were lost for want of memory. */
bool tune_input_check(tune_input *self, rtty_error *error);
/*
 * Call this after tune_input_finish() if no signal was found. It prints a note if the audio looks
 * like I/Q, or has a signal above the range searched.
 */
void tune_input_advise(tune_input *self, const char *name);
/* The findings, with the audio of the signal of interest ready for the scope. */
const findings *tune_input_findings(tune_input *self);
void tune_input_close(tune_input *self);

#endif
