#include "station/contact_log.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "sys/input.h"
#include "sys/interrupt.h"
#include "sys/output.h"

enum { FIRST_CAPACITY = 256 };

static bool keep_record(void *context, const adif_record *record, rtty_error *error)
{
    contact_log *self = context;
    if (self->count == self->capacity) {
        const size_t capacity = self->capacity ? 2 * self->capacity : FIRST_CAPACITY;
        adif_record *records = realloc(self->records, capacity * sizeof *records);
        if (!records)
            return out_of_memory(error);
        self->records = records;
        self->capacity = capacity;
    }
    self->records[self->count++] = *record;
    if (record->has_serial) {
        self->has_serial = true;
        self->last_serial = record->serial;
    }
    return true;
}

static int compare_records(const void *one, const void *other)
{
    const adif_record *a = one, *b = other;
    const int by_call = strcmp(a->call, b->call);
    return by_call ? by_call : strcmp(a->date, b->date);
}

/* The file is opened for each use, since an editor may have put another in its place. */
static int open_file(const contact_log *self, off_t *size, rtty_error *error)
{
    const int fd = open(self->path, O_WRONLY | O_CREAT | O_APPEND | O_NONBLOCK | O_CLOEXEC, 0666);
    struct stat status;
    if (fd < 0) {
        output_failure(self->path, error);
    } else if (fstat(fd, &status) == 0 && S_ISREG(status.st_mode)) {
        *size = status.st_size;
        return fd;
    } else {
        refuse(error, "%.300s cannot be read back as a log: name a plain file", self->path);
        close(fd);
    }
    return -1;
}

bool contact_log_open(contact_log *self, const char *path, rtty_error *error)
{
    *self = (contact_log){.path = path};
    if (strcmp(path, "-") == 0)
        return refuse(error, "--adif cannot use standard output: give it a file");
    off_t size = 0;
    const int fd = open_file(self, &size, error);
    if (fd < 0)
        return false;
    close(fd);
    byte_input file;
    if (input_open(&file, path, NULL))
        input_fill(&file, SIZE_MAX, WAIT_FOREVER);
    const bool is_read =
        input_check(&file, error) &&
        (interrupted() || file.count == 0 ||
         adif_read((const char *)file.bytes, file.count, path, keep_record, self, error));
    input_close(&file);
    if (self->count > 0)
        qsort(self->records, self->count, sizeof *self->records, compare_records);
    return is_read;
}

/* Parses the record just written, as the next run will, and sorts it into the index. */
static bool index_text(contact_log *self, const char *text, size_t length, rtty_error *error)
{
    if (!adif_read(text, length, self->path, keep_record, self, error))
        return false;
    const adif_record added = self->records[self->count - 1];
    size_t at = self->count - 1;
    for (; at > 0 && compare_records(&self->records[at - 1], &added) > 0; at--)
        self->records[at] = self->records[at - 1];
    self->records[at] = added;
    return true;
}

/* The text is the caller's to free. NULL means no memory. */
static char *text_of(const adif_contact *made, bool with_header, size_t *length)
{
    char *text = NULL;
    FILE *out = open_memstream(&text, length);
    if (!out)
        return NULL;
    if (with_header)
        adif_write_header(out);
    adif_write_contact(out, made);
    const bool is_whole = !ferror(out);
    if (fclose(out) == 0 && is_whole)
        return text;
    free(text);
    return NULL;
}

bool contact_log_add(contact_log *self, const adif_contact *made, rtty_error *error)
{
    off_t size = 0;
    const int fd = open_file(self, &size, error);
    if (fd < 0)
        return false;
    size_t length = 0;
    char *text = text_of(made, size == 0, &length);
    const bool added = (text || out_of_memory(error)) &&
                       output_write(fd, text, length, self->path, error) &&
                       index_text(self, text, length, error);
    if (!added && ftruncate(fd, size) != 0)
        output_failure(self->path, error);
    close(fd);
    free(text);
    self->is_unsynced |= added;
    return added;
}

bool contact_log_sync(contact_log *self, rtty_error *error)
{
    if (!self->is_unsynced)
        return true;
    self->is_unsynced = false;
    off_t size = 0;
    const int fd = open_file(self, &size, error);
    if (fd < 0)
        return false;
    const bool synced = fsync(fd) == 0 || output_failure(self->path, error);
    close(fd);
    return synced;
}

const adif_record *contact_log_find(const contact_log *self, const char *call, const char *band)
{
    size_t first = 0;
    for (size_t end = self->count; first < end;) {
        const size_t middle = first + (end - first) / 2;
        if (strcmp(self->records[middle].call, call) < 0)
            first = middle + 1;
        else
            end = middle;
    }
    const adif_record *latest = NULL, *on_band = NULL;
    for (size_t at = first; *call && at < self->count && !strcmp(self->records[at].call, call);
         at++) {
        latest = &self->records[at];
        on_band = band && latest->band == band ? latest : on_band;
    }
    return on_band ? on_band : latest;
}

bool contact_log_close(contact_log *self, rtty_error *error)
{
    const bool synced = contact_log_sync(self, error);
    free(self->records);
    *self = (contact_log){0};
    return synced;
}
