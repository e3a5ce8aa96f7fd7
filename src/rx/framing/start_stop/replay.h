/* Runs the envelope detector over a trial's audio, from its start, on the trial's pair of tones. */
#ifndef RX_FRAMING_START_STOP_REPLAY_H
#define RX_FRAMING_START_STOP_REPLAY_H

#include "rx/framing/start_stop/trial.h"

/* Starts the envelopes, and a search for each format. The formats share one speed. */
void replay_start(trial *self, const format *formats, size_t count);
/* Takes the envelopes and `count` searches one unit on. False at the end of the audio. */
bool replay_advance(trial *self, size_t count);
/* Sets the merits of the formats that have been replayed to the end, and those of their rivals. */
void replay_score(trial *self, format *formats, size_t count);

#endif
