/*
 * Finding a sound device by its name, or part of it. A guess might key the wrong radio, so the
 * name must fit only one device, counting those that PortAudio hides because they are busy.
 */
#ifndef AUDIO_CARD_SEARCH_H
#define AUDIO_CARD_SEARCH_H

#include "audio/card/stream.h"

typedef struct {
    char name[CARD_NAME_BYTES];
    int index; /* PortAudio's, or negative for a device that it does not offer */
} card_match;

/* Set the first two fields; the rest start as zeros. */
typedef struct {
    const char *wanted;
    card_direction direction;

    card_match matches[2]; /* two are enough to refuse */
    unsigned count;
    bool whole_name; /* a device's whole name has matched, so partial matches are ignored */
} card_search;

/* Call this for each of PortAudio's devices that works in the wanted direction. */
void card_search_offer(card_search *self, const char *name, int index);
/*
 * Adds the cards that PortAudio left out because they are busy. Call it after every offer.
 * `alsa_folder` is /proc/asound, where Linux lists every card; it need not exist.
 */
void card_search_add_busy(card_search *self, const char *alsa_folder);
bool card_search_result(const card_search *self, int *index, rtty_error *error);

#endif
