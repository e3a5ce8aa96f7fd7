/*
 * Keeps libraries' chatter off standard error. ALSA, JACK, PortAudio and the MP3 decoder write
 * there unasked, some from threads of their own. While they run, descriptor 2 leads to /dev/null,
 * and our own messages go to a copy of the original.
 */
#ifndef SYS_OWN_STDERR_H
#define SYS_OWN_STDERR_H

#include <stdio.h>

/* These nest, and are safe from any thread. */
void mute_libraries(void);
void unmute_libraries(void);

FILE *own_stderr(void);

#endif
