/*
 * The XML-RPC calls by which loggers work fldigi, answered by our station. There is no I/O here.
 *
 * Tlf drops its link at the first fault, so a call fails only if it could not be obeyed. Text that
 * has no code is left out, and the station's message says so.
 */
#ifndef NET_FLDIGI_H
#define NET_FLDIGI_H

#include "net/logger_text.h"
#include "net/xmlrpc/xmlrpc.h"
#include "station/station.h"

/* Tlf copies a field into this many bytes. */
enum { LOGGER_FIELD_BYTES = 20 };

typedef struct {
    station *radio;
    logger_text traffic; /* the caller adds to it */
    /* These are only what a logger has told us. */
    double dial_hz;
    char rig_mode[LOGGER_FIELD_BYTES];
    char exchange[LOGGER_FIELD_BYTES];
    rpc_server server;
} fldigi;

void fldigi_init(fldigi *self, station *radio);
/* An http_handler, whose context is the fldigi. */
void fldigi_answer(void *context, const char *body, size_t count, FILE *reply);

#endif
