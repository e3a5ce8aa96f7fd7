#include "audio/iq/sdriq.h"

#include "base/limits.h"

enum { RATE_AT = 0, CENTRE_AT = 4, TIME_AT = 12, BITS_AT = 20, CHECKSUM_AT = 28 };

/* Early versions gave the time in seconds. This many milliseconds had passed by 1973. */
#define MIN_TIME_MS 1e11

/* The CRC-32 of Ethernet and zip. */
static uint32_t checksum_of(const unsigned char *bytes, size_t count)
{
    const uint32_t reversed_polynomial = 0xEDB88320;
    uint32_t remainder = UINT32_MAX;
    for (size_t i = 0; i < count; i++) {
        remainder ^= bytes[i];
        for (int bit = 0; bit < 8; bit++)
            remainder = remainder >> 1 ^ (remainder & 1 ? reversed_polynomial : 0);
    }
    return ~remainder;
}

bool sdriq_parse_header(const unsigned char *bytes, size_t count, sdriq_header *header)
{
    if (count < SDRIQ_HEADER_BYTES ||
        checksum_of(bytes, CHECKSUM_AT) != load_number(bytes + CHECKSUM_AT, 4, false))
        return false;
    const uint64_t bits = load_number(bytes + BITS_AT, 4, false);
    const double centre_hz = (double)load_number(bytes + CENTRE_AT, 8, false);
    const double time = (double)load_number(bytes + TIME_AT, 8, false);
    const double utc_s = time < MIN_TIME_MS ? time : time / 1e3;
    *header =
        (sdriq_header){.format = {.encoding = PCM_SIGNED,
                                  .sample_bytes = bits == 24 ? 4 : 2,
                                  .channels = 2,
                                  .rate_hz = (unsigned)load_number(bytes + RATE_AT, 4, false)},
                       .gain = bits == 24 ? 1 << 8 : 1,
                       .said = {.claim = CLAIMS_IQ,
                                .centre_hz = centre_hz <= MAX_RADIO_HZ ? centre_hz : 0,
                                .start_utc_s = utc_s <= LATEST_UTC_S ? utc_s : 0}};
    return bits == 16 || bits == 24;
}
