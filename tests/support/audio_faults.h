/* What happens to audio between the radio and the program. */
#ifndef TESTS_SUPPORT_AUDIO_FAULTS_H
#define TESTS_SUPPORT_AUDIO_FAULTS_H

#include "support/hf_path.h"

/* An overdriven stage: it clips this far below the largest sample. */
void audio_clip(recording *audio, double overdrive_db);
/* A telephone line: the audio is brought up to half of full scale, and kept in 8 bits of mu-law. */
void audio_mu_law(recording *audio);
/* A sound card that overruns: after each `every_s`, `lost_s` is cut out. Returns the count. */
size_t audio_drop(recording *audio, double every_s, double lost_s);
/* Like audio_drop(), but leaves silence in place of what is lost, as a network stream does. */
size_t audio_mute(recording *audio, double every_s, double lost_s);

#endif
