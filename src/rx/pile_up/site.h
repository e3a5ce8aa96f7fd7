/*
 * A site is a frequency on which there is crosstalk. It holds the first readings from that
 * frequency until its audio has been separated and read again. A long pile-up is read in parts.
 */
#ifndef RX_PILE_UP_SITE_H
#define RX_PILE_UP_SITE_H

#include "rx/cancel/separator.h"
#include "rx/pile_up/editor.h"
#include "rx/suspects.h"

/* More events than several stations make in the longest mixture. */
enum { MAX_HELD = 128 };

typedef struct {
    bool is_open; /* it has audio that is still to be taken apart */
    frequency heard;
    double from_s;          /* the start of its next mixture */
    double earliest_s;      /* the earliest end of that mixture */
    uint32_t held_stations; /* a bit for each station whose first reading is held */
    size_t held_count;
    kept_event held[MAX_HELD];
} site;

/* What all sites share. */
typedef struct {
    const suspects *first; /* the settings, the audio and the channels of the first reading */
    separator *separator;
    rereader *rereader;
    editor *editor;
    size_t reading_count;
    second_reading readings[MAX_SOURCES]; /* of the site that was settled last */
} site_tools;

typedef enum { SEEMS_OVER, IS_DUE, AUDIO_ENDS } settle_reason;

/* The time at which the site's next mixture reaches its greatest length. */
double site_full_s(const site *self, const site_tools *tools);
void site_hold(site *self, site_tools *tools, const rtty_event *first_reading);
/*
 * Separates the site's audio and gives out the second readings. The site closes unless a sender is
 * still keying. Returns false if there was no pile-up.
 */
bool site_settle(site *self, site_tools *tools, settle_reason why);
/*
 * Closes the site and releases its held events. The editor drops any that a second reading has
 * replaced.
 */
void site_close(site *self, site_tools *tools);

#endif
