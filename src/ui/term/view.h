/* Draws the station, at whatever size the screen now has. The screen must be open. */
#ifndef UI_TERM_VIEW_H
#define UI_TERM_VIEW_H

#include "ui/term/keys.h"

/* Brings term->pages_back within the text, and clears term->ring_bell. */
void term_draw(term_state *term, const station *our_station);

#endif
