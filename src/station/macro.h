/*
 * Function-key macros: text in which \n ends a line and a word in braces stands for something.
 *
 *   {call} {other} {serial} {time}   own call, other call, serial number, UTC as HHMM
 *   {rst} {exch}                     the report and the contest exchange that we give
 *   {tx} {rx} {next}                 transmit, receive once sent, count the serial number up
 *   {log}                            log the contact
 */
#ifndef STATION_MACRO_H
#define STATION_MACRO_H

#include <stdbool.h>
#include <time.h>

#include "station/contact.h"

enum { MACRO_KEYS = 12, MACRO_BYTES = 8192 };

/* Control codes that stand for actions in an expanded macro. Its only other one is '\n'. */
enum { MACRO_TRANSMIT = 1, MACRO_RECEIVE = 2, MACRO_LOG = 3 };

/*
 * Expands a macro into `text`, and notes in *who the serial number and exchange that it sends. *who
 * is unchanged if the macro is bad, or needs a field that is not known.
 */
bool macro_expand(const char *macro, contact *who, time_t now, char text[MACRO_BYTES],
                  rtty_error *error);
bool macro_check(const char *macro, rtty_error *error);

#endif
