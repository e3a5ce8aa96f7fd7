/* The names that software radios give to their recordings. */
#ifndef AUDIO_IQ_NAME_H
#define AUDIO_IQ_NAME_H

#include "audio/iq/description.h"

/* Words may have been added before the recorder's own name or after it, and any extension. */
description describe_name(const char *path);
/* The rate in the name of one of gqrx's files, which are headerless cf32; else 0. */
unsigned gqrx_rate_hz(const char *path);

#endif
