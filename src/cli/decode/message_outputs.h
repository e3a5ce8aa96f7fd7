/*
 * Sends one input's messages to the store and out as NMEA sentences. It also holds the memory of
 * NAVTEX messages already printed, which survives a gap in the audio.
 */
#ifndef CLI_DECODE_MESSAGE_OUTPUTS_H
#define CLI_DECODE_MESSAGE_OUTPUTS_H

#include "cli/options/messages.h"

typedef struct {
    const message_plan *plan;
    FILE *out;
    message_options options;
    unsigned nmea_serial;
    rtty_error store_error;
} message_outputs;

/* Call message_outputs_free() even if this fails. */
bool message_outputs_init(message_outputs *self, const message_plan *plan, FILE *out,
                          rtty_error *error);
/* Fills in the fields of a transcript's style that concern messages, for audio that starts now. */
void message_outputs_attach(message_outputs *self, transcript_style *style);
/* False once a message could not be stored. */
bool message_outputs_check(const message_outputs *self, rtty_error *error);
void message_outputs_free(message_outputs *self);

#endif
