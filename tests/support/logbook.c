#include "support/logbook.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "support/scorer.h"
#include "support/suite.h"

#define MARK_TOLERANCE_HZ 20.0

enum { BLOCK_FRAMES = 80 };

static void note(void *context, const rtty_event *event)
{
    logbook *log = context;
    log->starts += event->kind == RTTY_EVENT_START;
    log->ends += event->kind == RTTY_EVENT_END;
    if (event->kind != RTTY_EVENT_CHARACTER)
        return;
    /* The benchmark uses this too, and outside a test even a ck_assert that holds is fatal. */
    if (log->starts <= log->ends || log->count == LOGBOOK_ENTRIES)
        ck_abort_msg("character %zu has no START, or is one too many", log->count);
    logbook_entry *entry = &log->entries[log->count++];
    *entry = (logbook_entry){.signal = *event->signal,
                             .snr_db = event->snr_db,
                             .time_s = event->time_s,
                             .confidence = event->confidence,
                             .known_s = log->pushed_s,
                             .code = event->code};
    memcpy(entry->bit_llr, event->bit_llr, sizeof entry->bit_llr);
    snprintf(entry->text, sizeof entry->text, "%s", event->text);
}

logbook *logbook_keep(recording *audio, const rtty_signal *told, rtty_receiver_config config)
{
    logbook *log = must_allocate(0, sizeof *log);
    config.rate_hz = audio->rate_hz;
    config.on_event = note;
    config.context = log;
    rtty_error error;
    rtty_receiver *receiver = rtty_receiver_create(told, &config, &error);
    if (!receiver)
        ck_abort_msg("%s", error.message);
    for (size_t done = 0; done < audio->count; done += BLOCK_FRAMES) {
        const size_t count = min_size(BLOCK_FRAMES, audio->count - done);
        log->pushed_s = (double)(done + count) / audio->rate_hz;
        rtty_receiver_push(receiver, audio->samples + done * config.channels, count);
    }
    rtty_receiver_finish(receiver);
    log->report = *rtty_receiver_report(receiver);
    rtty_receiver_destroy(receiver);
    free(audio->samples);
    if (log->starts != log->ends)
        ck_abort_msg("%zu STARTs, but %zu ENDs", log->starts, log->ends);
    return log;
}

char *logbook_text(const logbook *log, double mark_hz)
{
    char *text = must_allocate(log->count, sizeof log->entries->text);
    char *end = text;
    for (const logbook_entry *each = log->entries; each < log->entries + log->count; each++)
        if (mark_hz == 0 || fabs(each->signal.mark_hz - mark_hz) < MARK_TOLERANCE_HZ)
            end += sprintf(end, "%s", each->text);
    return text;
}

size_t logbook_errors(const logbook *log, const char *sent, double mark_hz)
{
    char *text = logbook_text(log, mark_hz);
    const size_t errors = count_errors(sent, text);
    free(text);
    return errors;
}
