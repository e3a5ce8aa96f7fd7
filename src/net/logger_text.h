/*
 * The station's traffic as loggers read it. They read it either by position in one long text, which
 * holds both received and sent traffic, or as whatever has come since they last asked. Only the
 * latest part is kept.
 */
#ifndef NET_LOGGER_TEXT_H
#define NET_LOGGER_TEXT_H

#include <stdint.h>

#include "station/log.h"

enum { LOGGER_TEXT_BYTES = 16384 };

typedef enum { READER_RECEIVED, READER_SENT, READER_BOTH, READER_COUNT } text_reader;

/* Positions count bytes since the station started. */
typedef struct {
    char bytes[LOGGER_TEXT_BYTES];
    bool was_sent[LOGGER_TEXT_BYTES];
    uint64_t end;
    uint64_t cleared; /* where the long text starts */
    uint64_t told;    /* the end of the long text, as last reported to the logger */
    double told_s;
    uint64_t read[READER_COUNT];
} logger_text;

void logger_text_init(logger_text *self);
void logger_text_add(logger_text *self, log_direction direction, const char *text);
/* Starts the long text again. */
void logger_text_clear(logger_text *self);
/* The length of the long text. For a logger that keeps asking, it grows only a little each time. */
uint64_t logger_text_length(logger_text *self, double now_s);
/* These fill `out`, which has room for LOGGER_TEXT_BYTES, and return how many bytes it holds. */
size_t logger_text_part(const logger_text *self, uint64_t start, uint64_t count, char *out);
size_t logger_text_news(logger_text *self, text_reader reader, char *out);

#endif
