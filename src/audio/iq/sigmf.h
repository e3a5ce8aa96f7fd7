/* SigMF: bare samples in X.sigmf-data, described by the JSON in X.sigmf-meta. */
#ifndef AUDIO_IQ_SIGMF_H
#define AUDIO_IQ_SIGMF_H

#include "audio/iq/description.h"
#include "audio/pcm.h"

typedef struct {
    pcm_format format; /* but for its rate */
    double rate_hz;    /* 0 if not said */
    description said;
    uint64_t retune_frame; /* where a later capture has another centre; else 0 */
} sigmf_meta;

/* `name` is for messages. */
bool sigmf_parse(const void *bytes, size_t count, const char *name, sigmf_meta *meta,
                 rtty_error *error);

#endif
