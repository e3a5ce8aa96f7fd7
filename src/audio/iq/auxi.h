/*
 * A WAV's auxi chunk: a binary record from HDSDR, SDRuno and others, or XML from SDR Console.
 * Some recorders write one for plain audio too, so it does not prove that a file is I/Q.
 */
#ifndef AUDIO_IQ_AUXI_H
#define AUDIO_IQ_AUXI_H

#include <stddef.h>

#include "audio/iq/description.h"

/* `body` follows the chunk's header. A field that makes no sense is left as zero. */
description describe_auxi(const unsigned char *body, size_t count);

#endif
