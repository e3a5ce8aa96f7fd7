/*
 * What a software radio says of its recording. Nothing in a plain header tells I/Q from stereo,
 * so this comes from the file's name, a chunk in its header, or a file beside it.
 */
#ifndef AUDIO_IQ_DESCRIPTION_H
#define AUDIO_IQ_DESCRIPTION_H

/* In rising order of authority. */
typedef enum { CLAIMS_NOTHING, CLAIMS_PERHAPS_IQ, CLAIMS_AUDIO, CLAIMS_IQ } iq_claim;

/* The clock that a recorder reads. With ZONE_EITHER it is local unless the user has chosen UTC. */
typedef enum { ZONE_UTC, ZONE_LOCAL, ZONE_EITHER } clock_zone;

/* The end of the year 9999. */
#define LATEST_UTC_S 253402300799.0

/* A field that the recorder did not give is zero. */
typedef struct {
    iq_claim claim;
    double centre_hz;
    double start_utc_s; /* since 1970 */
    clock_zone zone;    /* ZONE_EITHER is kept only where local time is UTC */
} description;

/*
 * Merges `other` into `self`: the stronger claim wins, and `other` fills any field that is missing.
 * If `other` has a UTC start that differs from that of `self` by a time zone's offset, `self` had a
 * local time, which is replaced.
 */
void description_complete(description *self, const description *other);

typedef struct {
    double year, month, day, hour, minute, second;
} calendar_time;

/* Seconds since 1970; 0 for a time that no calendar has, or one before 1970. */
double calendar_utc_s(const calendar_time *time);
/* As calendar_utc_s(), but for a time in this machine's zone, or the one that TZ names. */
double local_calendar_utc_s(const calendar_time *time);

#endif
