#include "support/expect_copy.h"

#include <stdlib.h>

#include "support/scorer.h"
#include "support/suite.h"

void expect_copy(const char *name, recording *audio, const rtty_signal *told, const char *sent,
                 size_t most_errors)
{
    const rtty_receiver_config usual = RTTY_RECEIVER_CONFIG_DEFAULTS;
    recording twin = hf_duplicate(audio);
    logbook *when_told = logbook_keep(audio, told, usual);
    logbook *untold = logbook_keep(&twin, NULL, usual);
    const size_t told_errors = logbook_errors(when_told, sent, 0);
    const size_t untold_errors = logbook_errors(untold, sent, 0);
    const size_t most_untold = most_errors + most_errors / 2;
    const bool told_fails = told_errors > most_errors;
    char *copied = logbook_text(told_fails ? when_told : untold, 0);
    ck_assert_msg(!told_fails && untold_errors <= most_untold,
                  "%s: %zu errors told (at most %zu), %zu untold (at most %zu), in %zu characters. "
                  "%s, it copied: %.1000s",
                  name, told_errors, most_errors, untold_errors, most_untold,
                  count_errors(sent, ""), told_fails ? "Told" : "Untold", copied);
    free(copied);
    free(when_told);
    free(untold);
}

void expect_logged(const char *name, logbook *log, const char *sent, size_t most_errors)
{
    char *copied = logbook_text(log, 0);
    const size_t errors = count_errors(sent, copied);
    ck_assert_msg(errors <= most_errors,
                  "%s: %zu errors (at most %zu) in %zu characters. It copied: %.1000s", name,
                  errors, most_errors, count_errors(sent, ""), copied);
    free(copied);
    free(log);
}

size_t errors_within(double ceiling_percent, const char *sent)
{
    return (size_t)(ceiling_percent / 100 * (double)count_errors(sent, ""));
}
