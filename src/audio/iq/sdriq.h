/* SDRangel's own recordings: 32 bytes of header, and then I and Q. */
#ifndef AUDIO_IQ_SDRIQ_H
#define AUDIO_IQ_SDRIQ_H

#include "audio/iq/description.h"
#include "audio/pcm.h"

enum { SDRIQ_HEADER_BYTES = 32 };

typedef struct {
    pcm_format format;
    float gain; /* brings its full scale to 1, since 24 bits are kept at the low end of 32 */
    description said;
} sdriq_header;

/* False unless the bytes begin with such a header. It has no magic number, but has a checksum. */
bool sdriq_parse_header(const unsigned char *bytes, size_t count, sdriq_header *header);

#endif
