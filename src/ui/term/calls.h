/* The call signs in the received text of the traffic pane. */
#ifndef UI_TERM_CALLS_H
#define UI_TERM_CALLS_H

#include "station/pane.h"
#include "station/pile_up.h"
#include "words/call.h"

/*
 * The length of the received call sign that starts at cell `at`, or 0. While a signal is
 * `arriving`, a word at the very end may yet grow, and is no call.
 */
size_t received_call_at(const pane_text *traffic, size_t at, bool arriving, char call[CALL_SIZE]);
enum { MAX_CALL_CHOICES = 32 };

typedef struct {
    char calls[MAX_CALL_CHOICES][CALL_SIZE];
    size_t count;
} call_choices;

/*
 * Lists the latest calls received other than `own`, in order of how likely each is to be the other
 * station's. Calls heard since we last sent come first, led by any that follows DE or is repeated.
 * What looks like the name of a rig comes last.
 */
void rank_received_calls(const pane_text *traffic, const char *own, bool arriving,
                         call_choices *choices);
/*
 * Moves the callers of a pile-up to the front of `choices`. A lone caller that is already listed
 * keeps its place, since the ranking from the text is better informed.
 */
void put_callers_first(const caller_list *callers, call_choices *choices);

#endif
