/*
 * The log of contacts: an ADIF file that is only ever added to, and an index of who has been
 * worked. The file is the only record, so it may be edited or replaced between runs.
 */
#ifndef STATION_CONTACT_LOG_H
#define STATION_CONTACT_LOG_H

#include "station/adif.h"

typedef struct {
    const char *path;
    adif_record *records; /* in order of call, and then of date */
    size_t count, capacity;
    bool has_serial;
    unsigned last_serial; /* of the last record that has one */
    bool is_unsynced;
} contact_log;

/* Reads the file, which is made if need be. Keeps `path`. Close it whether or not this succeeds. */
bool contact_log_open(contact_log *self, const char *path, rtty_error *error);
/* The record is added whole or not at all. */
bool contact_log_add(contact_log *self, const adif_contact *made, rtty_error *error);
/* Waits for added records to reach the disk. That may be slow, so do not call it while sending. */
bool contact_log_sync(contact_log *self, rtty_error *error);
/* The latest contact with `call` on that band, or else on any; NULL for none. `band` may be NULL.
 */
const adif_record *contact_log_find(const contact_log *self, const char *call, const char *band);
/* Does nothing to a zeroed log. */
bool contact_log_close(contact_log *self, rtty_error *error);

#endif
