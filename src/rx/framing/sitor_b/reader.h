/*
 * The sequence detector for SITOR-B. It reads only as far as the envelope detector has a lock, so
 * it needs no squelch of its own, and it reads through a fade once the lock is back.
 *
 *     audio -> baseband -> slot -> copies ---> characters
 *                 ^         ^                     |
 *                 +-- model, clock <-- learner <--+
 */
#ifndef RX_FRAMING_SITOR_B_READER_H
#define RX_FRAMING_SITOR_B_READER_H

#include "rx/common/trace.h"
#include "rx/framing/sitor_b/copies.h"
#include "rx/framing/sitor_b/pairing.h"

typedef struct sitor_reader sitor_reader;

/* Keeps `config`. NULL means no memory. */
sitor_reader *sitor_reader_create(const rtty_receiver_config *config, double working_rate_hz);
void sitor_reader_destroy(sitor_reader *self);

/* Learns the sender from a lock's first pairs. Reading begins at the first pair after `from_s`. */
void sitor_reader_start(sitor_reader *self, const history *sides, const sitor_lock *lock,
                        double from_s);
/* Whether a lock has the clock of the sender that the reader was started on. */
bool sitor_reader_keeps_time(const sitor_reader *self, const sitor_lock *lock);
/*
 * Whether a lock has both the clock and the tones of the reader's sender, and the reader still
 * hears that sender.
 */
bool sitor_reader_follows(const sitor_reader *self, const sitor_lock *lock);
/* Decides the next pair, if it ends by `end_s`. A pair has the start time of its DX slot. */
bool sitor_reader_next(sitor_reader *self, const history *sides, double end_s, weighed_pair *out);

/*
 * What each slot of the latest pair would have given alone. A code from 32 up is a service signal.
 */
void sitor_reader_copies(sitor_reader *self, trace_reading copies[TRACE_READINGS]);

#endif
