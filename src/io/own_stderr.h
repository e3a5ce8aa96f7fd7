/*
 * Keeping standard error for our own words. ALSA, JACK and PortAudio write there unasked, at any
 * time and from threads of their own. So while they run it leads nowhere, and ours is a copy.
 */
#ifndef IO_OWN_STDERR_H
#define IO_OWN_STDERR_H

#include <stdio.h>

/* These nest. Call them from one thread. */
void mute_libraries(void);
void unmute_libraries(void);

FILE *own_stderr(void);

#endif
