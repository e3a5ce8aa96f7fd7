/* The terminal's side of the log of contacts. */
#ifndef UI_TERM_LOGGING_H
#define UI_TERM_LOGGING_H

#include "station/contact_log.h"
#include "station/station.h"

typedef struct {
    contact_log contacts;   /* its path is NULL if none is kept */
    const char *usual_band; /* for when the dial is not known; or NULL */
    char timed_call[CALL_BYTES];
    time_t began; /* when `timed_call` became the other station's call */
} term_logging;

/* Call it many times a second. Trouble is left in the station's message. */
void logging_run(term_logging *self, station *our_station);
/* The band that the station is on, as adif_band_at() gives it. */
const char *logging_band(const term_logging *self, const station *our_station);
/* Logs the contact, notes that in `traffic`, and readies the station for the next. */
void logging_add_contact(term_logging *self, station *our_station, pane_text *traffic);

#endif
