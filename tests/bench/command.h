/* Running a command for its audio, or for its processor time. Both end the program if it fails. */
#ifndef TESTS_BENCH_COMMAND_H
#define TESTS_BENCH_COMMAND_H

#include "bench/comparison.h"

/* Other work on the machine only ever adds time, so the least of this many runs is taken. */
enum { TIMED_RUNS = 5 };

/* What `send` or `cw` makes of the text, with one option and its value. free() the samples. */
recording command_audio(const comparison *match, const char *command, const char *option,
                        const char *value, const char *text, double rate_hz);
double command_processor_s(const comparison *match, const char *const *words);

#endif
