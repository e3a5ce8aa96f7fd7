/* What the groups of a surface report say, as the fields of a message. */
#ifndef MESSAGE_WEATHER_OBSERVATIONS_H
#define MESSAGE_WEATHER_OBSERVATIONS_H

#include "message/message.h"
#include "message/weather/places.h"
#include "message/weather/report.h"

typedef struct {
    message_field fields[MAX_FIELDS];
} observations;

/* The result points into the report and into `places`, which may be NULL. */
observations observations_of(const surface_report *report, const place_list *places);

#endif
