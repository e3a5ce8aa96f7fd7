/*
 * Follows a keyed tone's fading: the complex gain of its path, in the spaces as well as the marks.
 *
 * The gain is heard only while the key is down. This is the Wiener smoother for such gappy samples
 * of a gain whose Doppler spectrum falls as the fourth power. It finds the curve that best trades
 * its misfit to the marks against its curvature, and so it also finds a null between two marks
 * whose phases are opposed.
 */
#ifndef RX_FRAMING_MORSE_FADING_H
#define RX_FRAMING_MORSE_FADING_H

#include "rx/framing/morse/key_window.h"

/* The gain is found at every few steps of the window. */
enum { POINT_STEPS = 4, KEY_POINTS = KEY_WINDOW / POINT_STEPS };

/*
 * `weights` has one over the noise power of each step that is taken for a mark, and 0 for the rest.
 * `mean_power` is that of the gain. Gives the size of the gain at each point.
 */
void fading_follow(const key_window *heard, const float weights[KEY_WINDOW], float mean_power,
                   float sizes[KEY_POINTS]);

#endif
