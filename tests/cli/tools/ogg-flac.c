/* Wraps the FLAC on standard input in Ogg pages, which cut its frames anywhere. */
#include <stdio.h>
#include <string.h>

#include "audio/pcm.h"

enum { FIXED_BYTES = 27, SEGMENT_BYTES = 250, SEGMENTS = 8, FIRST_PAGE = 2, LAST_PAGE = 4 };

static uint32_t checksum(const unsigned char *bytes, size_t count)
{
    uint32_t crc = 0;
    for (size_t i = 0; i < count; i++) {
        crc ^= (uint32_t)bytes[i] << 24;
        for (int bit = 0; bit < 8; bit++)
            crc = crc << 1 ^ (crc >> 31 ? 0x04C11DB7U : 0);
    }
    return crc;
}

static void write_page(const unsigned char *body, size_t count, unsigned flags)
{
    static unsigned sequence;
    unsigned char page[FIXED_BYTES + SEGMENTS * (1 + SEGMENT_BYTES)] = "OggS";
    size_t length = FIXED_BYTES;
    for (size_t at = 0; at < count; at += SEGMENT_BYTES)
        page[length++] = (unsigned char)(count - at < SEGMENT_BYTES ? count - at : SEGMENT_BYTES);
    page[5] = (unsigned char)flags;
    store_little_endian(page + 18, 4, sequence++);
    page[26] = (unsigned char)(length - FIXED_BYTES);
    memcpy(page + length, body, count);
    store_little_endian(page + 22, 4, checksum(page, length + count));
    fwrite(page, 1, length + count, stdout);
}

int main(void)
{
    enum { PREFIX_BYTES = 9, STREAM_INFO_BYTES = 42 };
    unsigned char body[SEGMENTS * SEGMENT_BYTES] = "\177FLAC\1";
    size_t count = PREFIX_BYTES + fread(body + PREFIX_BYTES, 1, STREAM_INFO_BYTES, stdin);
    write_page(body, count, FIRST_PAGE);
    do {
        count = fread(body, 1, sizeof body, stdin);
        write_page(body, count, count < sizeof body ? LAST_PAGE : 0);
    } while (count == sizeof body);
    return 0;
}
