/*
 * Glitches: the blips that static puts into spaces, and the drop-outs that it puts into marks.
 *
 * They come at random, at a rate that is learned, and their lengths owe nothing to the sender's
 * speed. Costs are in nats, and can be added to those of habits.h.
 */
#ifndef CW_FIST_GLITCHES_H
#define CW_FIST_GLITCHES_H

typedef struct {
    float recent;       /* a decaying count of glitches */
    float glitch_cost;  /* of a glitch at a given time, as a density per second */
    float element_cost; /* of an element's having no other glitch */
} glitch_rate;

/* The cost of a glitch's having this length, as a density per second. */
float glitches_length_cost(double length_s);
/*
 * The rate after an element that held this many glitches. Before the first element, `recent` is 0.
 */
glitch_rate glitches_learn(float recent, unsigned glitches);

#endif
