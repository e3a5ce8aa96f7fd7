/*
 * How the library fails.
 *
 * The library does no I/O and prints nothing. A call that can fail returns NULL or false and,
 * if it was given an rtty_error, leaves there one line that names the cause and the cure.
 */
#ifndef RTTY_ERROR_H
#define RTTY_ERROR_H

typedef enum {
    RTTY_ERROR_NONE,
    RTTY_ERROR_SETTING, /* a value that the caller chose is out of range */
    RTTY_ERROR_FAILURE  /* memory, input, output or a device failed */
} rtty_error_kind;

enum { RTTY_ERROR_MESSAGE_BYTES = 512 };

typedef struct {
    rtty_error_kind kind;
    char message[RTTY_ERROR_MESSAGE_BYTES];
} rtty_error;

#endif
