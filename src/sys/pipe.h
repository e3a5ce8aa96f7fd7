/* A pipe within this program, by which a thread or a signal handler reaches another. */
#ifndef SYS_PIPE_H
#define SYS_PIPE_H

#include <stdbool.h>

#include "rtty/error.h"

enum { READ_END, WRITE_END };

/* As pipe(), but no program that this one starts inherits the ends. */
bool pipe_open(int ends[2], rtty_error *error);

#endif
