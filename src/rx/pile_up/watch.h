/*
 * Notices where senders lie on top of one another, and gives each a second reading once the others
 * have been subtracted. Every event of the first reading passes through here.
 *
 *     channels ------------------- first reading ---------------+
 *         | tones                                               v
 *     crosstalk -> separator -> rereader -- second reading -> editor -> events
 *
 * When all signals are copied, text is gathered into lines anyway, so a first reading that becomes
 * doubtful in a pile-up is held until the second is ready. A broadcast is held throughout a
 * pile-up. Any other text is never held.
 */
#ifndef RX_PILE_UP_WATCH_H
#define RX_PILE_UP_WATCH_H

#include "rx/suspects.h"

typedef struct pile_up_watch pile_up_watch;

/* Keeps its pointers. NULL means no memory. */
pile_up_watch *pile_up_watch_create(suspects *listed, rtty_report *report,
                                    void (*on_event)(void *, const rtty_event *), void *context);
void pile_up_watch_destroy(pile_up_watch *self);

void pile_up_watch_take(pile_up_watch *self, const rtty_event *first_reading);
/* Call this when the audio has grown and the dispatcher has listened to it. */
void pile_up_watch_advance(pile_up_watch *self);
/* Ends every over, after the dispatcher has stopped. With `final`, open sites are read first. */
void pile_up_watch_stop(pile_up_watch *self, bool final);

#endif
