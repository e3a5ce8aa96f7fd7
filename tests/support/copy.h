/* Running the public receiver over a whole recording. */
#ifndef TESTS_SUPPORT_COPY_H
#define TESTS_SUPPORT_COPY_H

#include "rtty/receiver.h"
#include "support/hf_path.h"

/* The events go to the config's callback. The config's rate is taken from the audio. */
void receive_recording(const recording *audio, const rtty_signal *told,
                       rtty_receiver_config config);
/* The text that is copied, to be freed. The config's rate, on_event and context are ignored. */
char *copy_recording(const recording *audio, const rtty_signal *told, rtty_receiver_config config);
/* Like copy_recording(), but keeps each station's text apart, and ends a line after each sender. */
char *copy_overs(const recording *audio, const rtty_signal *told, rtty_receiver_config config);

#endif
