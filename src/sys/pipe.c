#include "sys/pipe.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "base/error.h"

bool pipe_open(int ends[2], rtty_error *error)
{
    if (pipe(ends) != 0)
        return failure(error, "cannot make a pipe (%s): raise the limit on open files",
                       strerror(errno));
    fcntl(ends[READ_END], F_SETFD, FD_CLOEXEC);
    fcntl(ends[WRITE_END], F_SETFD, FD_CLOEXEC);
    return true;
}
