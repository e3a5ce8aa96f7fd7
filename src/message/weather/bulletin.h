/*
 * Cuts a weather broadcast into bulletins, and those into reports, each given as soon as it ends.
 *
 *     ZCZC 123
 *     SMDL01 EDZW 251200
 *     AAXX 25121
 *     10147 11570 82507 10094 20047 40197 53007=
 *     NNNN
 */
#ifndef MESSAGE_WEATHER_BULLETIN_H
#define MESSAGE_WEATHER_BULLETIN_H

#include "message/message.h"
#include "message/weather/groups.h"
#include "message/weather/places.h"

/* The WMO allows a bulletin 15,000 characters. */
enum { BULLETIN_MOST_BYTES = 16000 };

/* What all the readers of one recording share. */
typedef struct {
    const place_list *places;
    message_sink sink;
} bulletin_receiver;

/* Start from zeros, with `owner` and `station` set. */
typedef struct {
    const bulletin_receiver *owner;
    unsigned station;
    bool is_open;        /* its ZCZC has come */
    bool has_gap;        /* more than a group of it is missing */
    bool may_be_clipped; /* a doubtful blank or a gap beside the word in hand may be part of it */
    double start_s, word_s, report_s;
    size_t length;
    size_t word_at; /* the start in `text` of the word in hand, which no blank has yet ended */

    enum { NO_REPORTS, LAND_TIME, LAND_REPORTS, SHIP_REPORTS } expects;
    enum { BETWEEN_REPORTS, IN_REPORT, SKIPPING_REPORT } progress;
    size_t report_at;
    group land_time; /* the group after AAXX, which all the land reports share */

    char text[BULLETIN_MOST_BYTES + 1];
    char sure_text[BULLETIN_MOST_BYTES + 1]; /* with LOST_SIGN for what is in doubt */
} bulletin_reader;

/* Takes one character, in UTF-8. */
void bulletin_take(bulletin_reader *self, const char *text, double time_s, bool doubtful);
/* About this many characters have been lost before the next. */
void bulletin_skip(bulletin_reader *self, double lost, double time_s);
/* Time for this many has passed after a line's end, where the sender may only have been idle. */
void bulletin_idle(bulletin_reader *self, double lost);
/* No more will come. */
void bulletin_cut_off(bulletin_reader *self);

#endif
