/* Whether decode reads whole messages, and what it does with them. */
#ifndef CLI_OPTIONS_MESSAGES_H
#define CLI_OPTIONS_MESSAGES_H

#include "cli/command.h"
#include "message/formats.h"
#include "ui/transcript.h"

extern const option_group message_option_group; /* --messages, --nmea, --places, --store */

/* The same for every input of a run. */
typedef struct {
    const message_format *format; /* NULL if none are read */
    transcript_content content;
    bool nmea;
    const char *store; /* or NULL */
    navtex_choice navtex;
    navtex_memory *navtex_had; /* messages of earlier runs, timed in UTC; NULL if repeats print */
    place_list *places;
} message_plan;

/* Reads the list of places and the store. The plan is to be freed even if this fails. */
bool message_plan_of(const invocation *call, message_plan *plan, rtty_error *error);
void message_plan_free(message_plan *plan);

#endif
