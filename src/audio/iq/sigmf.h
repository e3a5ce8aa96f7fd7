/* SigMF: bare samples in X.sigmf-data, or a file that it names, described by X.sigmf-meta. */
#ifndef AUDIO_IQ_SIGMF_H
#define AUDIO_IQ_SIGMF_H

#include "audio/iq/description.h"
#include "audio/pcm.h"

enum { SIGMF_NAME_BYTES = 256 };

typedef struct {
    char dataset[SIGMF_NAME_BYTES];        /* a file in the same folder; empty for X.sigmf-data */
    uint64_t header_bytes, trailing_bytes; /* bytes of the data file that are not samples */
    pcm_format format;                     /* its rate is not set: see `rate_hz` */
    double rate_hz;                        /* 0 if not said */
    description said;
    uint64_t retune_frame; /* where a later capture has another centre; else 0 */
    uint64_t clock_jumps;  /* captures whose time does not follow from the samples before */
} sigmf_meta;

/* `name` is for messages. */
bool sigmf_parse(const void *bytes, size_t count, const char *name, sigmf_meta *meta,
                 rtty_error *error);

#endif
