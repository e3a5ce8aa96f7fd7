/* A path of the fist's search, and the steps by which it may go on: one element each. */
#ifndef CW_FIST_PATH_H
#define CW_FIST_PATH_H

#include <stdint.h>

#include "cw/fist/code_tree.h"
#include "cw/fist/glitches.h"
#include "cw/fist/reading.h"

/* All costs are negative logarithms of chances, in nats. A path this far behind is dropped. */
#define BEAM_COST 18.0F
/*
 * Turns the density of an edge's time into a probability: a faint edge stands for all those within
 * some 27 ms. Every path pays this for every clear edge, as an element or as a glitch, so clear
 * edges are not affected.
 */
#define EDGE_COST 3.6F

/* What a path must overrule, to read some runs as it does. */
typedef struct {
    float cost;
    float excess; /* the part of `cost` beyond that of taking each run as it is */
    unsigned glitches;
} overruling;

/* A candidate mark and the space before it, not yet read as any kind of mark or space. */
typedef struct {
    double from_s, to_s;
    keyed_length space, mark;
    overruling within;
    float evidence;
} keyed_element;

typedef struct {
    float cost; /* up to the end of its last mark */
    /*
     * The rest of the cost of a change. It is paid later, so that the path has time to prove the
     * change.
     */
    float deferred_cost;
    overruling blips;   /* of overruling all the marks since its last */
    float cost_if_down; /* the least cost of overruling, if the key is down now */
    double fall_s;      /* the end of its last mark */
    uint64_t fall_run;  /* the number of the run after that mark */
    uint64_t recent;    /* how its last elements were read, a few bits each */
    unsigned node;      /* in the code tree */
    unsigned age;       /* elements since the speed or the sender changed */
    bool first_letter;  /* of a word */
    bool after_dash;
    glitch_rate noise;

    /* Most paths are dropped at once, so each learns from its last element only when it must. */
    struct {
        bool is_due, has_space;
        length_kind space_kind;
        keyed_length space, mark;
    } pending_update;
    habits sender;
    fist_reading waiting;
} path;

/* A way to go on from a path. It is scored first, and made into a path only if it is kept. */
typedef struct {
    float cost, deferred_cost;
    const path *from;
    const habits *sender; /* that of `from`, unless it has changed */
    keyed_element element;
    morse_space space;
    morse_mark_kind mark;
    bool is_new_sender;
} step;

enum { MAX_STEPS = 96 };

/* The best steps that end with one mark. */
typedef struct {
    code_tree code;
    habits new_senders[KEY_KINDS];
    habits at_new_speed;
    bool speed_is_told;
    step word_end; /* the best that would begin a word, whatever its mark */
    unsigned count;
    step each[MAX_STEPS];
    uint8_t order[MAX_STEPS]; /* the best first */
} step_list;

void steps_start(step_list *self, speed_prior speed);
void steps_clear(step_list *self);
/* No step that costs more than this will be kept. */
float steps_cost_to_beat(const step_list *self);
/* Offers every reading of an element. path_learn() must have been called on the path. */
void steps_offer(step_list *self, const path *from, const keyed_element *element);
/* After the last offer: adds the steps on which the speed or the sender changes. */
void steps_offer_changes(step_list *self);

/* The path on which nothing has been sent. */
void path_begin(path *self, const habits *sender);
/* Whether a step would make a path so like this one that only the better need be kept. */
bool path_is_like(const path *self, const step *next);
void step_read(const step *self, fist_reading *out);
void path_take_step(path *self, const step *next, uint64_t fall_run);
void path_learn(path *self, float jitter_s);

#endif
