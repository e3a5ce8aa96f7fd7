/* A progress bar on the last line of standard error, which must be a terminal. */
#ifndef UI_PROGRESS_H
#define UI_PROGRESS_H

#include <stddef.h>

void progress_show(size_t done, size_t total, double elapsed_s);
/* Call before anything else is printed. */
void progress_clear(void);

#endif
