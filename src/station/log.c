#include "station/log.h"

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "sys/clock.h"
#include "sys/fault.h"
#include "sys/output.h"

/* A run that was killed may have left its last line open. */
static bool ends_in_mid_line(const char *path)
{
    struct stat status;
    FILE *earlier = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "r") : NULL;
    if (!earlier)
        return false;
    const bool is_open = fseek(earlier, -1, SEEK_END) == 0 && fgetc(earlier) != '\n';
    fclose(earlier);
    return is_open;
}

bool station_log_open(station_log *self, const char *path, rtty_error *error)
{
    const bool is_standard = strcmp(path, "-") == 0;
    *self = (station_log){.path = is_standard ? "standard output" : path};
    self->fd = is_standard ? fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0)
                           : open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    if (self->fd < 0)
        return output_failure(self->path, error);
    self->output = spool_open(self->fd, self->path, error);
    if (!self->output)
        close(self->fd);
    else if (!is_standard && ends_in_mid_line(path))
        fputc('\n', spool_stream(self->output));
    return self->output != NULL;
}

static void end_line(station_log *self)
{
    if (self->open_line != LOG_NOTHING)
        fputc('\n', spool_stream(self->output));
    self->open_line = LOG_NOTHING;
}

static void start_line(station_log *self, log_direction direction)
{
    end_line(self);
    fprintf(spool_stream(self->output), "%s %s ", utc_stamp_of(utc_now_s()).text,
            direction == LOG_SENT ? "TX" : "RX");
    self->open_line = direction;
}

void station_log_add(station_log *self, log_direction direction, const char *text)
{
    for (; self->output && *text; text++) {
        if (*text != '\n' && direction != self->open_line)
            start_line(self, direction);
        if (*text != '\n')
            fputc(*text, spool_stream(self->output));
        else if (direction == self->open_line)
            end_line(self);
    }
}

static rtty_error *room_for_fault(station_log *self)
{
    return has_fault(&self->fault) ? NULL : &self->fault;
}

bool station_log_flush(station_log *self, rtty_error *error)
{
    rtty_error *first = room_for_fault(self);
    return !self->output || spool_flush(self->output, first) || !first ||
           check_no_fault(first, error);
}

bool station_log_close(station_log *self, rtty_error *error)
{
    if (!self->output)
        return true;
    end_line(self);
    spool_close(self->output, room_for_fault(self));
    self->output = NULL;
    if (close(self->fd) != 0)
        output_failure(self->path, room_for_fault(self));
    return check_no_fault(&self->fault, error);
}
