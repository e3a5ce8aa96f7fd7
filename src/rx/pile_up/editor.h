/*
 * Decides which reading of an over goes out, so that each character goes out once.
 *
 * A channel's first reading passes straight through. A second reading carries on from where the
 * first stopped, on the same station. If the first missed most of the over, the second goes out
 * whole, on a station of its own. Any first reading of the same span that comes later is dropped.
 */
#ifndef RX_PILE_UP_EDITOR_H
#define RX_PILE_UP_EDITOR_H

#include "rx/pile_up/rereader.h"

typedef struct editor editor;

/* Keeps its pointers, and keeps the report's count of characters true. NULL means no memory. */
editor *editor_create(const settings *set, rtty_report *report,
                      void (*on_event)(void *, const rtty_event *), void *context);
void editor_destroy(editor *self);

void editor_pass(editor *self, const rtty_event *first_reading);
/* Whether a START breaks in on another sender's copy, on much the same tones. */
bool editor_is_interrupted(const editor *self, const rtty_event *start);
/* Whether a second reading has the same sender and time as a character. */
bool second_reading_covers(const second_reading *self, const rtty_event *character);
/* Whether a second reading continues an earlier one whose over has not ended. */
bool editor_is_copying(const editor *self, const second_reading *reading);
/*
 * Gives out what is new in a second reading, up to `until_s`. If it needs a new line, it takes a
 * station that is not among the bits of `busy`.
 */
void editor_revise(editor *self, const second_reading *reading, double until_s, uint32_t busy);
/* Ends any second reading that has had nothing added since a time. */
void editor_end_stale(editor *self, double before_s);
/* Forgets what has gone out. Every over must have ended first. */
void editor_forget(editor *self);

#endif
