#include "io/own_stderr.h"

#include <fcntl.h>
#include <unistd.h>

static unsigned depth;
static FILE *copy; /* made once and kept, so that a pointer to it never dangles */

void mute_libraries(void)
{
    if (depth++ > 0)
        return;
    if (!copy) {
        const int fd = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0);
        copy = fd < 0 ? NULL : fdopen(fd, "w");
        if (!copy)
            return;
        setvbuf(copy, NULL, _IONBF, 0);
    }
    const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    if (nowhere >= 0) {
        dup2(nowhere, STDERR_FILENO);
        close(nowhere);
    }
}

void unmute_libraries(void)
{
    if (--depth == 0 && copy)
        dup2(fileno(copy), STDERR_FILENO);
}

FILE *own_stderr(void)
{
    return copy ? copy : stderr;
}
