#include "io/output.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "io/interrupt.h"

bool output_failure(const char *name, rtty_error *error)
{
    const int cause = errno;
    const char *cure = cause == ENOSPC || cause == EDQUOT ? "free some space or write elsewhere"
                       : cause == ENOENT                  ? "make its folder first"
                                                          : "write somewhere else";
    return failure(error, "cannot write %.300s (%s): %s", name, strerror(cause), cure);
}

/* Judges `errno` after a failed write: true if it only means that it is time to stop. */
static bool ends_quietly(const char *name, rtty_error *error)
{
    if (errno == EPIPE)
        interrupt_request();
    else if (errno != EINTR || !interrupted())
        return output_failure(name, error);
    return true;
}

bool output_flush(FILE *stream, const char *name, rtty_error *error)
{
    /* A write that failed earlier, inside printf(), has left its cause in errno. */
    if (fflush(stream) == 0 && !ferror(stream))
        return true;
    clearerr(stream);
    return ends_quietly(name, error);
}

bool output_write(int fd, const void *bytes, size_t count, const char *name, rtty_error *error)
{
    const char *next = bytes;
    while (count > 0) {
        struct pollfd room = {fd, POLLOUT, 0};
        if (!wait_for_fd(fd, POLLOUT, WAIT_FOREVER) && poll(&room, 1, 0) < 1)
            return true;
        const ssize_t written = write(fd, next, count);
        if (written < 0 && errno != EINTR && errno != EAGAIN)
            return ends_quietly(name, error);
        if (written > 0) {
            next += written;
            count -= (size_t)written;
        }
    }
    return true;
}

static bool is_regular(const char *path, int standard_fd, struct stat *status)
{
    return path &&
           (strcmp(path, "-") == 0 ? fstat(standard_fd, status) : stat(path, status)) == 0 &&
           S_ISREG(status->st_mode);
}

bool check_not_input(const char *output_path, const char *input_path, rtty_error *error)
{
    struct stat output;
    struct stat input;
    if (is_regular(output_path, STDOUT_FILENO, &output) &&
        is_regular(input_path, STDIN_FILENO, &input) && output.st_dev == input.st_dev &&
        output.st_ino == input.st_ino)
        return refuse(error, "%.300s is both input and output: write to another file",
                      strcmp(input_path, "-") == 0 ? output_path : input_path);
    return true;
}
