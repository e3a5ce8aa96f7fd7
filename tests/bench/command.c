#include "bench/command.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

recording command_audio(const comparison *match, const char *command, const char *option,
                        const char *value, const char *text, double rate_hz)
{
    char rate[32];
    snprintf(rate, sizeof rate, "%g", rate_hz);
    const char *const words[] = {match->program, command, "-q",  option, value, "--rate",
                                 rate,           "--raw", "f32", text,   NULL};
    size_t bytes = 0;
    void *samples = comparison_output(match, words, &bytes);
    return (recording){samples, bytes / sizeof(float), rate_hz};
}

static double children_processor_s(void)
{
    struct rusage used;
    getrusage(RUSAGE_CHILDREN, &used);
    return (double)(used.ru_utime.tv_sec + used.ru_stime.tv_sec) +
           1e-6 * (double)(used.ru_utime.tv_usec + used.ru_stime.tv_usec);
}

double command_processor_s(const comparison *match, const char *const *words)
{
    const double before_s = children_processor_s();
    size_t count = 0;
    free(comparison_output(match, words, &count));
    return children_processor_s() - before_s;
}
