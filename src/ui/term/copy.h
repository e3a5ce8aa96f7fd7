/* What can be read from the received text in the traffic pane: call signs, and how good it is. */
#ifndef UI_TERM_COPY_H
#define UI_TERM_COPY_H

#include "skim/call.h"
#include "station/pane.h"

/*
 * The length of the received call sign that starts at cell `at`, or 0. While a signal is
 * `arriving`, a word at the very end may yet grow, and is no call.
 */
size_t copy_call_at(const pane_text *traffic, size_t at, bool arriving, char call[CALL_SIZE]);
/* The last one that is not `own`. False if there is none. */
bool copy_latest_call(const pane_text *traffic, const char *own, bool arriving,
                      char call[CALL_SIZE]);
/* The QSA of the last line received, or 0 if there is none. */
int copy_qsa(const pane_text *traffic);

#endif
