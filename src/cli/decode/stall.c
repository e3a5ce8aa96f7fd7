#include "cli/decode/stall.h"

#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/messages.h"
#include "sys/clock.h"
#include "sys/pipe.h"
#include "sys/thread.h"

/* Longer than any recorder's buffer, or a web receiver's start. */
enum { STALL_S = 10, TICK_MS = 1000 };

/* The watch counts ticks and reads no clock, so that being suspended is not taken for a stall. */
static void *watch(void *context)
{
    stall_watch *self = context;
    unsigned seen = self->waits;
    unsigned long stalled_s = 0;
    struct pollfd end = {self->wake[READ_END], POLLIN, 0};
    while (poll(&end, 1, TICK_MS) <= 0) {
        const unsigned waits = self->waits;
        const bool is_stalled = waits == seen && waits % 2 == 1;
        if (!is_stalled && stalled_s >= STALL_S)
            print_note("%s: the audio is back at %s, after about %lu s", self->name,
                       utc_stamp_of(utc_now_s()).text, stalled_s + 1);
        stalled_s = is_stalled ? stalled_s + 1 : 0;
        if (stalled_s == STALL_S)
            print_note("%s: no audio has come for %d s: check the program that writes it",
                       self->name, STALL_S);
        seen = waits;
    }
    return NULL;
}

bool stall_watch_start(stall_watch *self, const char *path, rtty_error *error)
{
    const bool is_standard = path && strcmp(path, "-") == 0;
    *self = (stall_watch){.name = is_standard ? "standard input" : path, .waits = 1};
    struct stat status;
    if (!path || (is_standard ? fstat(STDIN_FILENO, &status) : stat(path, &status)) != 0 ||
        S_ISREG(status.st_mode))
        return true;
    if (!pipe_open(self->wake, error))
        return false;
    self->is_watching = thread_start(&self->thread, watch, self, error);
    if (!self->is_watching) {
        close(self->wake[READ_END]);
        close(self->wake[WRITE_END]);
    }
    return self->is_watching;
}

void stall_watch_set_waiting(stall_watch *self, bool is_waiting)
{
    self->waits += self->waits % 2 != is_waiting;
}

void stall_watch_stop(stall_watch *self)
{
    if (!self->is_watching)
        return;
    close(self->wake[WRITE_END]);
    pthread_join(self->thread, NULL);
    close(self->wake[READ_END]);
}
