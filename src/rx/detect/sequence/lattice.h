/*
 * The search's record: for each recent start time and state, the best character that begins there,
 * and the character before it. Decisions are read from it backwards.
 */
#ifndef RX_DETECT_SEQUENCE_LATTICE_H
#define RX_DETECT_SEQUENCE_LATTICE_H

#include "rx/detect/sequence/branches.h"

/*
 * An origin names a node by its step and state. AFTER_GAP is set in it when the signal was absent
 * after that node, and NO_NODE stands for one that is decided already, or for none.
 */
enum { AFTER_GAP = 1 << 30, NO_NODE = 1 << 29 };

typedef struct {
    float score[RECENT_STEPS]; /* after one unit of stop */
    float margin[RECENT_STEPS];
    uint16_t code[RECENT_STEPS];
    uint32_t doubts[RECENT_STEPS];
    uint32_t origin[RECENT_STEPS];
} nodes;

/* The last node of a path that may yet win. */
typedef struct {
    uint32_t origin;
    float score;
    float to_come; /* about what it can score on the audio that it has not yet covered */
} path_end;

typedef struct {
    nodes states[STATES];
    int64_t next;    /* the first start time that has not been searched */
    int64_t decided; /* nothing that starts before this step is reported any more */
    bool any_decided;
} lattice;

void lattice_start(lattice *self);
/* Records the row that starts at `next`, and readies its paths for their next character. */
void lattice_record(lattice *self, paths *states);

typedef enum { DECISION_WAIT, DECISION_CHARACTER, DECISION_GONE } decision_kind;

typedef struct {
    decision_kind kind;
    int64_t step;
    unsigned code;
    double confidence;
    float bit_margins[RTTY_MAX_BITS];
} decision;

/*
 * Decides the oldest open character once every path that has a chance agrees on it. If it starts
 * before `deadline`, the best path decides alone. The first of `ends` is the path with no signal,
 * which has had none since `quiet_since`.
 */
decision lattice_decide(lattice *self, const path_end *ends, size_t end_count, int64_t quiet_since,
                        int64_t deadline, int frame_steps);

/*
 * Returns the origin, or NO_NODE if its node is decided. Such links must be dropped before the ring
 * reuses their steps.
 */
uint32_t lattice_live_origin(const lattice *self, uint32_t origin);

#endif
