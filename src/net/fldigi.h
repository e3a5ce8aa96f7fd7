/*
 * The XML-RPC calls by which loggers control fldigi, answered by our station. There is no I/O here.
 *
 * Tlf drops its link at the first fault, so a call fails only if it is itself wrong. If the radio
 * fails, or the code lacks a character, the station's message says so instead.
 */
#ifndef NET_FLDIGI_H
#define NET_FLDIGI_H

#include "net/logger_queue.h"
#include "net/logger_text.h"
#include "net/xmlrpc/xmlrpc.h"
#include "station/station.h"

/* Tlf copies a field into this many bytes. */
enum { LOGGER_FIELD_BYTES = 20 };
enum { VERSION_PARTS = 3 };

typedef struct {
    station *our_station;
    logger_text traffic; /* the caller adds the station's traffic to this */
    logger_queue queue;  /* the caller calls logger_queue_run() */
    bool transmitter_is_locked;
    double squelch_when_on, afc_when_on_hz;
    bool caller_may_be_tlf; /* the present call came from the library that Tlf uses */
    bool tlf_has_read_carrier, tlf_reports_its_radio;
    rpc_member version_parts[VERSION_PARTS];
    rpc_server server;
} fldigi;

void fldigi_init(fldigi *self, station *our_station);
/* An http_handler, whose context is the fldigi. */
void fldigi_answer(void *context, const char *agent, const char *body, size_t count, FILE *reply);

#endif
