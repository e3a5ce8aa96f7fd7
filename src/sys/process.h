/* What can be seen of another process. */
#ifndef SYS_PROCESS_H
#define SYS_PROCESS_H

#include <stdbool.h>
#include <sys/types.h>

/* Whether a signal has stopped it. Only Linux tells, so elsewhere this is always false. */
bool process_is_stopped(pid_t process);

#endif
