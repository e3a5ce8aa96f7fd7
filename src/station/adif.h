/*
 * Contacts in ADIF's text form, ADI. It writes version 3.1.4, and reads any version.
 *
 * A field is <NAME:LENGTH> and then that many bytes; <EOH> ends the header, and <EOR> each record.
 * Anything between fields is a comment.
 */
#ifndef STATION_ADIF_H
#define STATION_ADIF_H

#include <stdio.h>
#include <time.h>

#include "rtty/signal.h"
#include "station/contact.h"

/* ADIF's name for the amateur band that holds a frequency, such as "20m"; else NULL. */
const char *adif_band_at(double hz);
/* The pointer that adif_band_at() gives for the band of this name, in either case; else NULL. */
const char *adif_band_named(const char *name);

/* What is read of a record. A string that it lacks is empty. */
typedef struct {
    char call[CALL_BYTES]; /* in capitals */
    const char *band;      /* as adif_band_at() gives it; NULL if not known */
    char mode[16];
    char date[sizeof "YYYYMMDD"];
    bool has_serial;
    unsigned serial; /* the serial number that we sent */
} adif_record;

/* False stops the reading, and `error` says why. */
typedef bool adif_on_record(void *context, const adif_record *record, rtty_error *error);

/*
 * Refuses text that is not ADIF, or to which a record could not safely be added. `name` is for
 * messages.
 */
bool adif_read(const char *bytes, size_t count, const char *name, adif_on_record *on_record,
               void *context, rtty_error *error);

typedef struct {
    const contact *who;
    time_t began, ended;
    double hz;        /* 0 if not known */
    const char *band; /* NULL if not known */
    rtty_code code;
} adif_contact;

void adif_write_header(FILE *out);
void adif_write_contact(FILE *out, const adif_contact *made);

#endif
