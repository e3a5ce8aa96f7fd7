/*
 * Keeping standard error for our own words. ALSA, JACK, PortAudio and the MP3 decoder write there
 * unasked, some from threads of their own. So while they run it leads nowhere, and ours is a copy.
 */
#ifndef SYS_OWN_STDERR_H
#define SYS_OWN_STDERR_H

#include <stdio.h>

/* These nest, and are safe from any thread. */
void mute_libraries(void);
void unmute_libraries(void);

FILE *own_stderr(void);

#endif
