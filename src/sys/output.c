#include "sys/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/numbers.h"
#include "sys/interrupt.h"

bool output_failure(const char *name, rtty_error *error)
{
    const int cause = errno;
    const char *cure = cause == ENOSPC || cause == EDQUOT ? "free some space or write elsewhere"
                       : cause == ENOENT                  ? "make its folder first"
                                                          : "write somewhere else";
    return failure(error, "cannot write %.300s (%s): %s", name, strerror(cause), cure);
}

bool output_ends_quietly(const char *name, rtty_error *error)
{
    if (errno == EPIPE)
        interrupt_request();
    else if (errno != EINTR || !interrupted())
        return output_failure(name, error);
    return true;
}

/* After an interrupt, a write to anything but a disk may have been cut short on purpose. */
static bool may_have_been_cut_short(FILE *stream)
{
    struct stat status;
    return interrupted() && errno != ENOSPC && fstat(fileno(stream), &status) == 0 &&
           !S_ISREG(status.st_mode);
}

bool output_flush(FILE *stream, const char *name, rtty_error *error)
{
    /* A write that failed earlier, inside printf(), has left its cause in errno. */
    if (fflush(stream) == 0 && !ferror(stream))
        return true;
    clearerr(stream);
    return may_have_been_cut_short(stream) || output_ends_quietly(name, error);
}

bool output_has_room(int fd)
{
    struct pollfd room = {fd, POLLOUT, 0};
    return poll(&room, 1, 0) > 0;
}

bool output_write(int fd, const void *bytes, size_t count, const char *name, rtty_error *error)
{
    const char *next = bytes;
    while (count > 0) {
        if (!wait_for_fd(fd, POLLOUT, WAIT_FOREVER) && !output_has_room(fd))
            return true;
        /*
         * poll() promises room for only PIPE_BUF bytes, and after an interrupt a longer write might
         * block.
         */
        const ssize_t written = write(fd, next, interrupted() ? min_size(count, PIPE_BUF) : count);
        if (written < 0 && errno != EINTR && errno != EAGAIN)
            return output_ends_quietly(name, error);
        if (written > 0) {
            next += written;
            count -= (size_t)written;
        }
    }
    return true;
}

/* Makes every folder in `path` up to its last slash. */
static bool make_folders_above(char *path, rtty_error *error)
{
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(path, 0777) != 0 && errno != EEXIST)
            return output_failure(path, error);
        *slash = '/';
    }
    return true;
}

bool output_make_folder(const char *path, rtty_error *error)
{
    char inside[PATH_MAX];
    errno = ENAMETOOLONG;
    if (snprintf(inside, sizeof inside, "%s/", path) >= (int)sizeof inside)
        return output_failure(path, error);
    return make_folders_above(inside, error) &&
           (access(inside, W_OK) == 0 || output_failure(path, error));
}

bool output_whole_file(const char *path, const void *bytes, size_t count, rtty_error *error)
{
    static atomic_uint serial;
    const char *slash = strrchr(path, '/');
    char draft[PATH_MAX];
    errno = ENAMETOOLONG;
    if (snprintf(draft, sizeof draft, "%.*s.rtty-tu.%ld.%u", slash ? (int)(slash + 1 - path) : 0,
                 path, (long)getpid(), serial++) >= (int)sizeof draft)
        return output_failure(path, error);
    if (!make_folders_above(draft, error))
        return false;
    const int fd = open(draft, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0666);
    if (fd < 0)
        return output_failure(path, error);

    bool done = output_write(fd, bytes, count, path, error) &&
                (fsync(fd) == 0 || output_failure(path, error));
    close(fd);
    done = done && (rename(draft, path) == 0 || output_failure(path, error));
    if (!done)
        unlink(draft);
    return done;
}

bool output_named_file(const char *path, const void *bytes, size_t count, rtty_error *error)
{
    struct stat status;
    if (lstat(path, &status) != 0 || S_ISREG(status.st_mode))
        return output_whole_file(path, bytes, count, error);
    const int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (fd < 0)
        return output_failure(path, error);
    const bool written = output_write(fd, bytes, count, path, error);
    return close(fd) == 0 || !written ? written : output_failure(path, error);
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
