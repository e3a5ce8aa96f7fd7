#include "cli/decode/store.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <jansson.h>
#include <limits.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/messages.h"
#include "sys/clock.h"
#include "sys/output.h"
#include "ui/json.h"

/* Raise this only if an older release would misread the new files. Fields may be added freely. */
enum { STORE_VERSION = 1 };
enum { DAY_S = 24 * 60 * 60, MICROSECONDS = 1000000, DATE_LENGTH = sizeof "2026-01-31" - 1 };

/* The time of day, but later than any given before, so that no two names are alike. */
static int64_t next_microsecond(void)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static int64_t last;
    pthread_mutex_lock(&lock);
    const int64_t now = (int64_t)(utc_now_s() * MICROSECONDS);
    /* A clock that has been set back by more than a moment is believed. */
    const int64_t next = last = now > last || now < last - MICROSECONDS ? now : last + 1;
    pthread_mutex_unlock(&lock);
    return next;
}

static void print_record(FILE *out, const whole_message *message, const message_origin *origin,
                         double stored_s)
{
    fprintf(out, "{\"version\":%d", STORE_VERSION);
    json_print_field(out, "stored", stored_s, 0);
    json_print_text_field(out, "file", origin->file);
    json_print_field(out, "time", message->start_s, 2);
    if (!isnan(origin->utc_s))
        json_print_text_field(out, "utc", utc_stamp_of(origin->utc_s).text);
    if (!isnan(origin->radio_hz))
        json_print_field(out, "frequency", origin->radio_hz, 1);
    message_print_members(out, message);
    fputs("}\n", out);
}

bool store_keep(const char *folder, const whole_message *message, const message_origin *origin,
                rtty_error *error)
{
    const int64_t now = next_microsecond();
    const int64_t now_s = now / MICROSECONDS;
    const utc_stamp stamp = utc_stamp_of((double)now_s);
    const char *clock = stamp.text + DATE_LENGTH + 1;
    char path[PATH_MAX];
    errno = ENAMETOOLONG;
    if (snprintf(path, sizeof path, "%s/%.*s/%.2s%.2s%.2s.%06d-%ld-%s.json", folder, DATE_LENGTH,
                 stamp.text, clock, clock + 3, clock + 6, (int)(now % MICROSECONDS), (long)getpid(),
                 message->kind) >= (int)sizeof path)
        return output_failure(folder, error);

    char *record = NULL;
    size_t count = 0;
    FILE *out = open_memstream(&record, &count);
    if (!out)
        return out_of_memory(error);
    print_record(out, message, origin, (double)now_s);
    const bool done =
        fclose(out) == 0 ? output_whole_file(path, record, count, error) : out_of_memory(error);
    free(record);
    return done;
}

/* The text has the header as it was read. Only the fields show whether any of it was in doubt. */
static bool has_sure_header(const json_t *record)
{
    return json_is_string(json_object_get(record, "station")) &&
           json_is_string(json_object_get(record, "subject")) &&
           json_is_number(json_object_get(record, "number"));
}

/* Returns why the record is of no use, or NULL. */
static const char *recall_record(json_t *record, navtex_memory *memory)
{
    const json_t *version = json_object_get(record, "version");
    if (json_number_value(version) > STORE_VERSION)
        return "is from a later release: upgrade rtty-tu, or remove the file";
    double stored_s = 0, error_share = 0;
    int complete = 0;
    const char *text = NULL;
    if (!json_is_number(version) ||
        json_unpack(record, "{s:F, s:F, s:b, s:s}", "stored", &stored_s, "errors", &error_share,
                    "complete", &complete, "message", &text) != 0 ||
        strlen(text) < NAVTEX_HEADER_LENGTH ||
        (complete && !navtex_may_be_header(text, NAVTEX_HEADER_LENGTH)))
        return "is damaged or unreadable, so its message may print again: remove it";
    if (complete && has_sure_header(record))
        navtex_remember(memory, navtex_read_header(text), error_share, fmin(stored_s, utc_now_s()));
    return NULL;
}

static void recall_day(const char *folder, double utc_s, navtex_memory *memory)
{
    char path[PATH_MAX];
    const int length =
        snprintf(path, sizeof path, "%s/%.*s/", folder, DATE_LENGTH, utc_stamp_of(utc_s).text);
    DIR *day = length < (int)sizeof path ? opendir(path) : NULL;
    if (!day) {
        if (errno != ENOENT)
            print_note("cannot read %s (%s), so its messages may print again", path,
                       strerror(errno));
        return;
    }
    for (const struct dirent *entry; (entry = readdir(day));) {
        if (fnmatch("*-" NAVTEX_KIND ".json", entry->d_name, FNM_PERIOD) != 0)
            continue;
        snprintf(path + length, sizeof path - (size_t)length, "%s", entry->d_name);
        json_t *record = json_load_file(path, 0, NULL);
        const char *trouble = recall_record(record, memory);
        if (trouble)
            print_note("%s %s", path, trouble);
        json_decref(record);
    }
    closedir(day);
}

void store_recall(const char *folder, navtex_memory *memory)
{
    const double now_s = utc_now_s();
    for (int days_ago = NAVTEX_REMEMBERED_S / DAY_S + 1; days_ago >= 0; days_ago--)
        recall_day(folder, now_s - days_ago * DAY_S, memory);
}
