/*
 * The station's log: lines such as "2026-01-31T18:04:05Z RX CQ DE N0CALL K".
 * Each character is written as it comes, so that a crash loses none and tail -f shows them. A
 * reader that stops reading holds nothing up.
 */
#ifndef STATION_LOG_H
#define STATION_LOG_H

#include <stdbool.h>

#include "rtty/error.h"
#include "sys/spool.h"

typedef enum { LOG_NOTHING, LOG_RECEIVED, LOG_SENT } log_direction;

/* All zeros is a log that keeps nothing. */
typedef struct {
    spool *output;
    int fd;
    const char *path;
    log_direction open_line;
    rtty_error fault; /* the first error */
} station_log;

/* Appends to the file, which is made if need be. "-" is standard output. */
bool station_log_open(station_log *self, const char *path, rtty_error *error);
/* Starts a line at each "\n" and each change of direction, and leaves out empty ones. */
void station_log_add(station_log *self, log_direction direction, const char *text);
/* Writes what has been added. False at the first failure only, so that it is reported once. */
bool station_log_flush(station_log *self, rtty_error *error);
/* Fails too if any earlier write did. */
bool station_log_close(station_log *self, rtty_error *error);

#endif
