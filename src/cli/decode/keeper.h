/*
 * Sends one input's messages to the store and out as NMEA sentences. It also holds the memory of
 * NAVTEX messages already printed, which survives a gap in the audio.
 */
#ifndef CLI_DECODE_KEEPER_H
#define CLI_DECODE_KEEPER_H

#include "cli/options/messages.h"

typedef struct {
    const message_plan *plan;
    FILE *out;
    message_options options;
    unsigned nmea_serial;
    rtty_error store_error;
} keeper;

/* It is to be freed even if this fails. */
bool keeper_init(keeper *self, const message_plan *plan, FILE *out, rtty_error *error);
/* Fills in the fields of a transcript's style that concern messages, for audio that starts now. */
void keeper_join(keeper *self, transcript_style *style);
/* False once a message could not be stored. */
bool keeper_check(const keeper *self, rtty_error *error);
void keeper_free(keeper *self);

#endif
