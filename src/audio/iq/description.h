/*
 * What a software radio says of its recording. Nothing in a plain header tells I/Q from stereo,
 * so this comes from the file's name, a chunk in its header, or a file beside it.
 */
#ifndef AUDIO_IQ_DESCRIPTION_H
#define AUDIO_IQ_DESCRIPTION_H

#include <stdbool.h>

/* In rising order of authority. */
typedef enum { CLAIMS_NOTHING, CLAIMS_PERHAPS_IQ, CLAIMS_AUDIO, CLAIMS_IQ } iq_claim;

/* Zero means not said. */
typedef struct {
    iq_claim claim;
    double centre_hz;
    double start_utc_s;      /* since 1970 */
    bool start_may_be_local; /* the recorder does not say which clock it read */
} description;

/* Takes the stronger claim, and from `other` whatever else `self` lacks. */
void description_complete(description *self, const description *other);

typedef struct {
    double year, month, day, hour, minute, second;
} calendar_time;

/* Seconds since 1970; 0 for a time that no calendar has, or one before then. */
double calendar_utc_s(const calendar_time *time);

#endif
