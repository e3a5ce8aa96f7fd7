/* A whole message of any format, for people or as JSON. */
#ifndef UI_MESSAGE_RECORD_H
#define UI_MESSAGE_RECORD_H

#include <stdio.h>

#include "message/message.h"

/* Where and when a message was heard. What is not known is NAN. */
typedef struct {
    const char *file;
    double radio_hz; /* of the mark */
    double utc_s;    /* of its start */
} message_origin;

/* Prints the message's kind and known fields on one line, and then its text if that is legible. */
void message_print_lines(FILE *out, const whole_message *message);
/*
 * Prints the message's kind, fields and text as members of a JSON object, each after a comma. An
 * unknown field is null.
 */
void message_print_members(FILE *out, const whole_message *message);

#endif
