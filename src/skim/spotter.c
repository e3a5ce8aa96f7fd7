#include "skim/spotter.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "band/band.h"
#include "base/error.h"
#include "code/nominal.h"
#include "code/signal.h"
#include "skim/consensus.h"

/* A station's CQs are added up while they are this near in frequency and time. */
#define MARK_TOLERANCE_HZ 25.0
#define EVIDENCE_LIFE_S 300.0
/* A call is spotted again after this long, or if it moves by the least step that a spot shows. */
#define RESPOT_S 600.0
#define RESPOT_MOVE_HZ 100.0

/* A sideband is at least this far under its station, and has this share of its characters right. */
#define SIDEBAND_DB 8.0
#define SIDEBAND_AGREEMENT 0.9
/* A sideband or its station may have missed this many of the first characters. */
enum { MAX_SLIP = 8 };

/* Enough for some hundreds of stations. With more, the oldest are forgotten early. */
enum { KEPT_CQS = 4096, KEPT_SPOTS = 4096 };
enum { MAX_CQS_ADDED = 16 };

typedef struct {
    spot last;
    double heard_s; /* the end of its latest CQ on the frequency that was spotted */
} spotted;

struct spotter {
    spotter_config config;
    over_copy open[BAND_MAX_STATIONS];
    over_copy cqs[KEPT_CQS]; /* a ring */
    uint64_t cq_count;
    spotted spots[KEPT_SPOTS];
    size_t spot_count;
    cq_text texts[MAX_CQS_ADDED]; /* the latest CQ, and those before it on its frequency */
};

spotter *spotter_create(const spotter_config *config, rtty_error *error)
{
    spotter *self = calloc(1, sizeof *self);
    if (self)
        self->config = *config;
    else
        out_of_memory(error);
    return self;
}

void spotter_destroy(spotter *self)
{
    free(self);
}

static double frequency_of(const spotter *self, const over_copy *heard)
{
    return self->config.zero_hz + (self->config.inverted ? -heard->mark_hz : heard->mark_hz);
}

static spotted *find_spotted(spotter *self, const char *call)
{
    for (spotted *each = self->spots; each < self->spots + self->spot_count; each++)
        if (strcmp(each->last.call, call) == 0)
            return each;
    return NULL;
}

static spotted *make_room(spotter *self)
{
    if (self->spot_count < KEPT_SPOTS)
        return &self->spots[self->spot_count++];
    spotted *oldest = self->spots;
    for (spotted *each = self->spots; each < self->spots + KEPT_SPOTS; each++)
        oldest = each->last.time_s < oldest->last.time_s ? each : oldest;
    return oldest;
}

/* Whether a spot of this call would say nothing new. Also updates `heard_s`. */
static bool is_already_spotted(spotter *self, const char *call, const over_copy *heard)
{
    spotted *known = find_spotted(self, call);
    if (!known)
        return false;
    /* Nobody calls on two frequencies at once: the weaker is an image or a harmonic. */
    if (fabs(frequency_of(self, heard) - known->last.frequency_hz) >= RESPOT_MOVE_HZ)
        return heard->start_s < known->heard_s && heard->snr_db < known->last.snr_db;
    known->heard_s = heard->end_s;
    return heard->end_s < known->last.time_s + RESPOT_S;
}

static void announce(spotter *self, const char call[CALL_SIZE], const over_copy *heard)
{
    spotted *entry = find_spotted(self, call);
    if (!entry)
        entry = make_room(self);
    const rtty_signal sent = {.baud = heard->baud};
    *entry = (spotted){
        .last = {.time_s = heard->end_s,
                 .frequency_hz = frequency_of(self, heard),
                 .snr_db = heard->snr_db,
                 .baud = heard->is_morse ? 0 : nominal_signal(&sent, &(rtty_signal){0}).baud,
                 .wpm = heard->is_morse ? signal_wpm(&sent) : 0},
        .heard_s = heard->end_s};
    memcpy(entry->last.call, call, CALL_SIZE);
    self->config.on_spot(self->config.context, &entry->last);
}

/* Adds earlier CQs on the same frequency to `texts`, and returns how many texts there now are. */
static size_t read_earlier_cqs(spotter *self, const over_copy *latest)
{
    size_t count = 1;
    const over_copy *next = latest;
    for (uint64_t age = 1; age <= self->cq_count && age <= KEPT_CQS; age++) {
        const over_copy *each = &self->cqs[(self->cq_count - age) % KEPT_CQS];
        if (count == MAX_CQS_ADDED || each->end_s < latest->end_s - EVIDENCE_LIFE_S)
            break;
        /* If two channels have copied one over, that is not twice the evidence. */
        if (fabs(each->mark_hz - latest->mark_hz) < MARK_TOLERANCE_HZ &&
            each->end_s < next->start_s + 1 / each->baud) {
            cq_read(&self->texts[count++], each);
            next = each;
        }
    }
    return count;
}

static void judge(spotter *self, const over_copy *heard)
{
    char guesses[MAX_COPIES][CALL_SIZE];
    const int guess_count = cq_guesses(&self->texts[0], guesses);
    word_copy copies[MAX_COPIES];
    size_t text_count = 0;
    for (int i = 0; i < guess_count; i++) {
        if (cq_copies(&self->texts[0], guesses[i], copies) == 0)
            continue;
        if (is_already_spotted(self, guesses[i], heard))
            return;
        text_count = text_count ? text_count : read_earlier_cqs(self, heard);
        if (consensus_find(self->texts, text_count, self->config.known, guesses[i])) {
            if (!is_already_spotted(self, guesses[i], heard))
                announce(self, guesses[i], heard);
            return;
        }
    }
}

/* Whether nearly all the characters of two overs agree, when one is moved by `offset`. */
static bool repeats_at(const over_copy *weak, const over_copy *strong, int offset)
{
    unsigned common = 0;
    unsigned agreed = 0;
    for (int i = offset < 0 ? -offset : 0;
         i < (int)weak->length && i + offset < (int)strong->length; i++) {
        common++;
        agreed += weak->characters[i].code == strong->characters[i + offset].code;
    }
    return 2 * common >= weak->length && agreed >= SIDEBAND_AGREEMENT * common;
}

/*
 * Hum or overdrive puts copies beside a strong station. A copy's over may end before the original.
 */
static bool is_sideband(const spotter *self, const over_copy *heard)
{
    for (const over_copy *other = self->open; other < self->open + BAND_MAX_STATIONS; other++) {
        if (other->length == 0 || other->is_morse != heard->is_morse ||
            other->snr_db < heard->snr_db + SIDEBAND_DB || other->start_s > heard->end_s ||
            other->end_s < heard->start_s)
            continue;
        for (int offset = -MAX_SLIP; offset <= MAX_SLIP; offset++)
            if (repeats_at(heard, other, offset))
                return true;
    }
    return false;
}

static void close_over(spotter *self, over_copy *heard)
{
    if (heard->length > 0 && cq_read(&self->texts[0], heard) && !is_sideband(self, heard)) {
        judge(self, heard);
        self->cqs[self->cq_count++ % KEPT_CQS] = *heard;
    }
    *heard = (over_copy){0};
}

void spotter_take(spotter *self, const rtty_event *event)
{
    over_copy *heard = &self->open[event->station];
    if (event->kind != RTTY_EVENT_CHARACTER) {
        close_over(self, heard);
    } else if ((signal_is_five_unit(event->signal) || signal_is_morse(event->signal)) &&
               !over_extend(heard, event, SHORT_FADE)) {
        close_over(self, heard);
        over_extend(heard, event, SHORT_FADE);
    }
}
