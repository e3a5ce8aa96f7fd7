/* Finds the format that best explains a trial's audio, and refines its speed. */
#ifndef RX_FRAMING_START_STOP_RANKING_H
#define RX_FRAMING_START_STOP_RANKING_H

#include "rx/framing/start_stop/trial.h"

/* By chance, the best of many formats beats other modes by this, and by more for each character. */
#define CHANCE_EVIDENCE 4.0
#define CHANCE_A_CHARACTER 0.25
/* A format that is further than this behind another mode will not catch up by being refined. */
#define HOPELESS 10.0

typedef struct {
    format best;
    double next_merit;
    double other_speed_merit; /* of the best at another speed */
} ranking;

static inline ranking ranking_of_none(void)
{
    return (ranking){{.merit = -INFINITY}, -INFINITY, -INFINITY};
}

/* In the order in which they are tried. The last holds every speed at which the index is low. */
typedef enum { SLOW_SPEEDS, MIDDLE_SPEEDS, FAST_SPEEDS, LOW_INDEX_SPEEDS } speed_group;

/* The top speed of a group, other than LOW_INDEX_SPEEDS. */
static inline double group_top_baud(speed_group group)
{
    return group == SLOW_SPEEDS ? 110 : group == MIDDLE_SPEEDS ? 150 : INFINITY;
}

/*
 * Ranks the standard or told speeds of one group, and any other that the keying itself shows. True
 * if one of them is the best so far.
 */
bool rank_formats(trial *self, speed_group group, ranking *ranked);
/* Ranks only the standard or told speeds that are near `baud`; or for 0, near the likeliest. */
void rank_speeds_near(trial *self, double baud, ranking *ranked);

#endif
