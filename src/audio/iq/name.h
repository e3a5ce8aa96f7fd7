/* The names that software radios give to their recordings. */
#ifndef AUDIO_IQ_NAME_H
#define AUDIO_IQ_NAME_H

#include "audio/iq/description.h"

/* Words may have been added before the recorder's own name or after it, and any extension. */
description describe_name(const char *path);
/* The sample rate in the name of a gqrx recording, which is headerless cf32. 0 for other names. */
unsigned gqrx_rate_hz(const char *path);

#endif
