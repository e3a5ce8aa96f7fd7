/* The station's call in Morse, keyed on the mark tone, to end a transmission. */
#ifndef STATION_CW_ID_H
#define STATION_CW_ID_H

#include "cw/keyer/sounder.h"
#include "rtty/morse.h"
#include "station/contact.h"

/* A sign has up to six marks, and each mark two edges. */
enum { CW_ID_MOST_EDGES = 6 * 2 * CALL_BYTES };

/* All zeros means that no ID is sent. */
typedef struct {
    int64_t edges_ns[CW_ID_MOST_EDGES]; /* down and up in turn */
    size_t edge_count, next_edge;
    uint64_t samples_done;
    sounder tone;
} cw_id;

/* `call` is as call_parse() leaves it. */
bool cw_id_init(cw_id *self, const char *call, double rate_hz, double pitch_hz, double level_db,
                rtty_error *error);
/*
 * Returns how many samples it wrote: fewer than `count` at the end, after which it starts again.
 * `on_key` is given each edge, with its time from the first of those samples.
 */
size_t cw_id_pull(cw_id *self, float *samples, size_t count, rtty_on_key *on_key, void *context);
/* Whether it has begun, and has not come to its end. */
bool cw_id_is_sending(const cw_id *self);
void cw_id_rewind(cw_id *self);

#endif
