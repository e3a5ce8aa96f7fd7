/* The live display of `tune`: the spectrum above; below, the crossed ellipses and the readings. */
#ifndef UI_TUNE_VIEW_H
#define UI_TUNE_VIEW_H

#include "audio/radio_scale.h"
#include "measure/analyser.h"

bool tune_view_open(rtty_error *error);
void tune_view_draw(const findings *found, const radio_scale *scale);
/* True if the operator has pressed q or Esc. */
bool tune_view_is_dismissed(void);
void tune_view_close(void);

#endif
