/*
 * Ogg pages (RFC 3533), for the two things that libsndfile leaves undone: it does not say when a
 * stream breaks off, and it hands FLAC to its decoder with the pages' headers still in it.
 */
#ifndef AUDIO_OGG_H
#define AUDIO_OGG_H

#include "sys/input.h"

enum { OGG_LONGEST_PAGE_BYTES = 27 + 255 + 255 * 255 };

/* True if the last whole page within these bytes is marked as the end of its stream. */
bool ogg_is_finished(const unsigned char *bytes, size_t count);

/* Set the first field; the rest start as zeros. */
typedef struct {
    byte_input *pages;
    uint32_t serial;
    bool has_begun;
    bool is_finished; /* the last page has come, and nothing after it */
} ogg_flac;

bool ogg_holds_flac(byte_input *input);
/* A byte_producer that gives an ogg_flac's stream as native FLAC. */
size_t ogg_flac_unwrap(void *context, unsigned char *bytes);

#endif
