#include "bench/sending.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "bench/command.h"
#include "support/purity.h"
#include "support/station.h"

enum { RATE_HZ = 8000, USUAL_LEVEL_DB = -6 };

static const struct {
    const char *command, *option, *value;
    double down_db;
    bool is_steady; /* its envelope should be constant */
} signals[] = {{"send", "--preset", "ham", 60, true},
               {"send", "--preset", "wide", 60, true},
               {"cw", "--wpm", "30", 40, false}};

void measure_sending(comparison *match)
{
    char *text = random_traffic(match->length, &(dice){match->seed});
    puts("# The width of each signal by Welch's method, and the ripple in its envelope");
    puts("command options           at_db  width_hz ripple_db");
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        const recording audio = command_audio(match, signals[i].command, signals[i].option,
                                              signals[i].value, text, RATE_HZ);
        printf("%-8s%-9s%-4s%10g%10.0f", signals[i].command, signals[i].option, signals[i].value,
               -signals[i].down_db, occupied_width_hz(&audio, signals[i].down_db));
        if (signals[i].is_steady)
            printf("%10.3f", envelope_ripple_db(&audio, USUAL_LEVEL_DB));
        putchar('\n');
        free(audio.samples);
    }
    free(text);
}
