/* Draws the station, at whatever size the screen now has. The screen must be open. */
#ifndef UI_TERM_VIEW_H
#define UI_TERM_VIEW_H

#include "ui/term/keys.h"

/* Brings desk->pages_back within the text, and clears desk->ring_bell. */
void term_draw(term_desk *desk, const station *radio);

#endif
