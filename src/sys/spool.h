/*
 * Text output for a command that works in real time, and so must never wait for its reader.
 * What a stalled pipe or terminal will not take is kept in memory, in order, until it will.
 */
#ifndef SYS_SPOOL_H
#define SYS_SPOOL_H

#include <stdbool.h>
#include <stdio.h>

#include "rtty/error.h"

/* Text that would make the backlog longer than this is lost, and spool_close() then fails. */
enum { SPOOL_MOST_BYTES = 1 << 22 };

typedef struct spool spool;

/*
 * `fd` remains the caller's. `name` is for messages, and is kept. With a NULL name, as suits
 * standard error, text that cannot be written is no failure and does not stop the program.
 */
spool *spool_open(int fd, const char *name, rtty_error *error);
/* The stream to print to. It is valid until spool_close(). */
FILE *spool_stream(spool *self);
/*
 * Passes on as much as the reader will take now. Call it regularly, even with nothing new. It fails
 * as output_flush() does, and what could not be written is then discarded.
 */
bool spool_flush(spool *self, rtty_error *error);
/* Waits for the reader to take the rest, unless there is an interrupt. `self` may be NULL. */
bool spool_close(spool *self, rtty_error *error);

#endif
