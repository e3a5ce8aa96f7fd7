/* The check that most tests of the receiver end with: good copy, told and with nothing told. */
#ifndef TESTS_SUPPORT_EXPECT_COPY_H
#define TESTS_SUPPORT_EXPECT_COPY_H

#include "support/logbook.h"

/*
 * Frees the audio. Fails the test, with the name and the copy, if there are more than `most_errors`
 * when told, or half as many again with nothing told. With `sent` empty, nothing may print.
 */
void expect_copy(const char *name, recording *audio, const rtty_signal *told, const char *sent,
                 size_t most_errors);
/* Like expect_copy(), for one run of the receiver that has been made. Frees the log. */
void expect_logged(const char *name, logbook *log, const char *sent, size_t most_errors);

/* The most errors that a copy of this text may have, at a ceiling in percent. */
size_t errors_within(double ceiling_percent, const char *sent);

#endif
