#include "sys/spool.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/error.h"
#include "base/numbers.h"
#include "sys/interrupt.h"
#include "sys/output.h"

struct spool {
    const char *name;
    int fd;
    bool owns_fd;
    FILE *stream;
    char *printed; /* the stream's buffer */
    size_t printed_bytes;
    char *backlog;
    size_t backlog_bytes;
    uintmax_t lost_bytes;
};

/*
 * A terminal that polls as writable may still block a write, so it needs O_NONBLOCK. It is opened
 * afresh, because the shell shares the flags of the descriptor that we were given.
 */
static void reopen_if_terminal(spool *self)
{
    char path[PATH_MAX];
    const int own = ttyname_r(self->fd, path, sizeof path) == 0
                        ? open(path, O_WRONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)
                        : -1;
    self->owns_fd = own >= 0;
    if (self->owns_fd)
        self->fd = own;
}

spool *spool_open(int fd, const char *name, rtty_error *error)
{
    spool *self = calloc(1, sizeof *self);
    if (self)
        self->stream = open_memstream(&self->printed, &self->printed_bytes);
    if (!self || !self->stream) {
        free(self);
        out_of_memory(error);
        return NULL;
    }
    self->name = name;
    self->fd = fd;
    reopen_if_terminal(self);
    return self;
}

FILE *spool_stream(spool *self)
{
    return self->stream;
}

/* Moves what has been printed to the end of the backlog. */
static bool take_printed(spool *self, rtty_error *error)
{
    bool taken = fflush(self->stream) == 0 && !ferror(self->stream);
    const size_t total = self->backlog_bytes + self->printed_bytes;
    if (total > SPOOL_MOST_BYTES) {
        self->lost_bytes += self->printed_bytes;
    } else if (taken && self->printed_bytes > 0) {
        char *longer = realloc(self->backlog, total);
        taken = longer != NULL;
        if (taken) {
            memcpy(longer + self->backlog_bytes, self->printed, self->printed_bytes);
            self->backlog = longer;
            self->backlog_bytes = total;
        }
    }
    rewind(self->stream);
    return taken || out_of_memory(error);
}

static bool write_backlog(spool *self, rtty_error *error)
{
    size_t done = 0;
    while (done < self->backlog_bytes && output_has_room(self->fd)) {
        /* A pipe that has room takes PIPE_BUF bytes without waiting. */
        const ssize_t written =
            write(self->fd, self->backlog + done, min_size(self->backlog_bytes - done, PIPE_BUF));
        if (written < 0 && errno != EAGAIN && errno != EINTR) {
            self->backlog_bytes = 0;
            return !self->name || output_ends_quietly(self->name, error);
        }
        if (written <= 0)
            break;
        done += (size_t)written;
    }
    self->backlog_bytes -= done;
    if (done > 0)
        memmove(self->backlog, self->backlog + done, self->backlog_bytes);
    return true;
}

bool spool_flush(spool *self, rtty_error *error)
{
    return take_printed(self, error) && write_backlog(self, error);
}

bool spool_close(spool *self, rtty_error *error)
{
    if (!self)
        return true;
    bool written = spool_flush(self, error);
    while (written && self->backlog_bytes > 0 && wait_for_fd(self->fd, POLLOUT, WAIT_FOREVER))
        written = write_backlog(self, error);
    if (written && self->name && self->lost_bytes > 0)
        written =
            failure(error, "%ju bytes of %.300s were lost while nothing read it: send it to a file",
                    self->lost_bytes, self->name);
    if (self->owns_fd)
        close(self->fd);
    fclose(self->stream);
    free(self->printed);
    free(self->backlog);
    free(self);
    return written;
}
