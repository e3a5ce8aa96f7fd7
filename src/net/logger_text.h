/*
 * The station's traffic as loggers read it: either by place in one long text, into which what is
 * sent is echoed, or as whatever has come since they last asked. Only the latest part is kept.
 */
#ifndef NET_LOGGER_TEXT_H
#define NET_LOGGER_TEXT_H

#include <stdint.h>

#include "station/log.h"

enum { LOGGER_TEXT_BYTES = 16384 };

typedef enum { READER_RECEIVED, READER_SENT, READER_BOTH, READER_COUNT } text_reader;

/* Places count bytes since the station started. */
typedef struct {
    char bytes[LOGGER_TEXT_BYTES];
    bool was_sent[LOGGER_TEXT_BYTES];
    uint64_t end;
    uint64_t cleared; /* where the long text starts */
    uint64_t told;    /* where it was last said to end */
    double told_s;
    uint64_t read[READER_COUNT];
} logger_text;

void logger_text_init(logger_text *self);
void logger_text_add(logger_text *self, log_direction direction, const char *text);
/* Starts the long text again. */
void logger_text_clear(logger_text *self);
/* Of the long text. For a logger that keeps asking, it grows by only a little each time. */
uint64_t logger_text_length(logger_text *self, double now_s);
/* These fill `out`, which has room for LOGGER_TEXT_BYTES, and return how many bytes it holds. */
size_t logger_text_part(const logger_text *self, uint64_t start, uint64_t count, char *out);
size_t logger_text_news(logger_text *self, text_reader reader, char *out);

#endif
