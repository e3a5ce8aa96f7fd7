/* The contact in progress: the two calls, and what each station gives the other. */
#ifndef STATION_CONTACT_H
#define STATION_CONTACT_H

#include <stdbool.h>

#include "rtty/error.h"

enum { CALL_BYTES = 24, RST_BYTES = 4, EXCHANGE_BYTES = 48, MAX_SERIAL = 999999 };

/* Any of the strings may be empty. */
typedef struct {
    char call[CALL_BYTES];
    char other[CALL_BYTES];
    unsigned serial; /* the next to be sent */
    char report[RST_BYTES], exchange[EXCHANGE_BYTES];
    char report_received[RST_BYTES], exchange_received[EXCHANGE_BYTES];
    /* What macros have sent in this contact. */
    bool sent_serial, sent_exchange;
    unsigned last_serial;
} contact;

/* Each stores its text in capitals, or refuses it and changes nothing. */
bool call_parse(const char *text, char call[CALL_BYTES], rtty_error *error);
/* RST, such as 599 or 5NN. */
bool report_parse(const char *text, char report[RST_BYTES], rtty_error *error);
bool exchange_parse(const char *text, char exchange[EXCHANGE_BYTES], rtty_error *error);
/* The other station's report, and then any exchange. An empty text forgets both. */
bool contact_parse_received(contact *who, const char *text, rtty_error *error);

unsigned serial_after(unsigned serial);
/* Forgets the other station, and moves on from a serial number that has been used. */
void contact_finish(contact *who);

#endif
