#include "station/log.h"

#include "base/error.h"
#include "sys/clock.h"
#include "sys/fault.h"
#include "sys/output.h"

bool station_log_open(station_log *self, const char *path, rtty_error *error)
{
    *self = (station_log){.file = fopen(path, "a"), .path = path};
    if (!self->file)
        return output_failure(path, error);

    /* A run that was killed may have left its last line open. */
    FILE *earlier = ftell(self->file) > 0 ? fopen(path, "r") : NULL;
    if (earlier) {
        if (fseek(earlier, -1, SEEK_END) == 0 && fgetc(earlier) != '\n')
            fputc('\n', self->file);
        fclose(earlier);
    }
    return true;
}

static void end_line(station_log *self)
{
    if (self->open_line != LOG_NOTHING)
        fputc('\n', self->file);
    self->open_line = LOG_NOTHING;
}

static void start_line(station_log *self, log_direction direction)
{
    end_line(self);
    fprintf(self->file, "%s %s ", utc_stamp_of(utc_now_s()).text,
            direction == LOG_SENT ? "TX" : "RX");
    self->open_line = direction;
}

bool station_log_add(station_log *self, log_direction direction, const char *text,
                     rtty_error *error)
{
    if (!self->file)
        return true;
    for (; *text; text++) {
        if (*text != '\n' && direction != self->open_line)
            start_line(self, direction);
        if (*text != '\n')
            fputc(*text, self->file);
        else if (direction == self->open_line)
            end_line(self);
    }
    return output_flush(self->file, self->path, &self->fault) ||
           failure(error, "%s", self->fault.message);
}

bool station_log_close(station_log *self, rtty_error *error)
{
    if (!self->file)
        return true;
    end_line(self);
    output_flush(self->file, self->path, &self->fault);
    if (fclose(self->file) != 0)
        output_failure(self->path, &self->fault);
    self->file = NULL;
    return check_no_fault(&self->fault, error);
}
