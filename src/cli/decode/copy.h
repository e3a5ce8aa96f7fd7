/* One recording or stream, through its receivers, to a transcript. */
#ifndef CLI_DECODE_COPY_H
#define CLI_DECODE_COPY_H

#include <stdio.h>

#include "cli/decode/batch.h"
#include "cli/options/messages.h"
#include "code/signal.h"
#include "station/printer_loop.h"

/* The settings that every input of a run shares. */
typedef struct {
    const invocation *call;
    rtty_signal signals[TYPE20_CHANNELS]; /* one receiver each */
    size_t signal_count;
    bool all, json, dim, timestamps, with_filename;
    bool raw, once, merge; /* as in transcript_style */
    bool retry;            /* a sound card that fails is waited for */
    unsigned threads;      /* for each input that is I/Q */
    message_plan messages;
    const char *taps_path, *trace_path;
    printer_loop *teleprinter;
} copy_plan;

/* `path` is as for open_audio_in(). Several threads may each copy an input at once. */
bool copy_audio(const copy_plan *plan, const char *path, FILE *out, batch_tally *tally,
                rtty_error *error);

#endif
