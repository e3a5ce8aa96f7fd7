#include "audio/card/search.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/error.h"
#include "base/numbers.h"

enum { NOT_OFFERED = -1, LINE_BYTES = 256 };

static bool contains(const char *name, const char *part)
{
    for (const size_t length = strlen(part); *name; name++)
        if (strncasecmp(name, part, length) == 0)
            return true;
    return false;
}

void card_search_offer(card_search *self, const char *name, int index)
{
    const bool whole_name = strcasecmp(name, self->wanted) == 0;
    if (!contains(name, self->wanted) || (self->whole_name && !whole_name))
        return;
    if (whole_name && !self->whole_name)
        self->count = 0;
    self->whole_name = whole_name;
    if (self->count < COUNT_OF(self->matches)) {
        card_match *match = &self->matches[self->count++];
        snprintf(match->name, sizeof match->name, "%s", name);
        match->index = index;
    }
}

static FILE *open_list(const char *folder, const char *name)
{
    char path[LINE_BYTES];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    return fopen(path, "r");
}

/* A card's first line reads " 1 [CODEC          ]: USB-Audio - USB Audio CODEC". */
static bool read_card_name(const char *folder, long card, char name[LINE_BYTES])
{
    FILE *cards = open_list(folder, "cards");
    if (!cards)
        return false;
    bool found = false;
    for (char line[LINE_BYTES]; !found && fgets(line, sizeof line, cards);) {
        char *rest = NULL;
        if (strtol(line, &rest, 10) != card || strncmp(rest, " [", 2) != 0)
            continue;
        rest = strstr(rest, " - ");
        found = rest && sscanf(rest, " - %255[^\n]", name) == 1;
    }
    fclose(cards);
    return found;
}

/* Shortens a device's name as PortAudio does, by the first words that its card's name shares. */
static const char *without_card_words(const char *device, const char *card)
{
    size_t shared = 0;
    while (device[shared] && device[shared] == card[shared])
        shared++;
    if (!device[shared])
        return "-";
    while (shared > 0 && device[shared - 1] != ' ')
        shared--;
    return device + shared;
}

/* A device's line reads "01-00: USB Audio : USB Audio : playback 1 : capture 1". */
static void offer_hardware(card_search *self, const char *folder, char *line)
{
    char *rest = NULL;
    const long card = strtol(line, &rest, 10);
    const long device = *rest == '-' ? strtol(rest + 1, &rest, 10) : -1;
    char *device_name = strstr(rest, " : ");
    if (!device_name)
        return;
    device_name += strlen(" : ");
    char *streams = strstr(device_name, " : ");
    char card_name[LINE_BYTES];
    if (!streams || !strstr(streams, self->direction == CARD_CAPTURE ? "capture" : "playback") ||
        !read_card_name(folder, card, card_name))
        return;
    *streams = '\0';

    char address[48], name[3 * LINE_BYTES];
    snprintf(address, sizeof address, "hw:%ld,%ld)", card, device);
    snprintf(name, sizeof name, "%s: %s (%s", card_name, without_card_words(device_name, card_name),
             address);
    if (self->count == 0 || !strstr(self->matches[0].name, address))
        card_search_offer(self, name, NOT_OFFERED);
}

void card_search_add_busy(card_search *self, const char *alsa_folder)
{
    /* A sound server keeps its cards busy, and offers each under a name of its own. */
    if (self->count > 0 && !strstr(self->matches[0].name, "hw:"))
        return;
    FILE *devices = open_list(alsa_folder, "pcm");
    if (!devices)
        return;
    for (char line[LINE_BYTES]; fgets(line, sizeof line, devices);)
        offer_hardware(self, alsa_folder, line);
    fclose(devices);
}

bool card_search_result(const card_search *self, int *index, rtty_error *error)
{
    const card_match *first = &self->matches[0], *second = &self->matches[1];
    if (self->count == 0)
        return failure(error, "no sound %s is named like '%.60s': " SEE_DEVICES,
                       card_direction_name(self->direction), self->wanted);
    if (first->index == NOT_OFFERED)
        return failure(error, "sound device '%.100s' is busy: close the program that is using it",
                       first->name);
    if (self->count > 1)
        return failure(error, "'%.60s' fits both '%.100s' and %s'%.100s': give %s", self->wanted,
                       first->name, second->index == NOT_OFFERED ? "the busy " : "", second->name,
                       self->whole_name ? "an index; " SEE_DEVICES : "more of the name");
    *index = first->index;
    return true;
}
