/* The contact in progress: the two calls, and what each station gives the other. */
#ifndef STATION_CONTACT_H
#define STATION_CONTACT_H

#include <stdbool.h>

#include "rtty/error.h"

enum { CALL_BYTES = 24, MAX_SERIAL = 999999 };

typedef struct {
    char call[CALL_BYTES];
    char other[CALL_BYTES];
    unsigned serial;
} contact;

/* Stores a call sign in capitals. */
bool call_parse(const char *text, char call[CALL_BYTES], rtty_error *error);

#endif
