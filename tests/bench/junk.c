#include "bench/junk.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "support/logbook.h"
#include "support/other_modes.h"

enum { SCENES_A_MODE = 10 };

static size_t count_printed(const recording *audio, const rtty_signal *told, bool all)
{
    rtty_receiver_config config = RTTY_RECEIVER_CONFIG_DEFAULTS;
    config.all = all;
    recording twin = hf_duplicate(audio);
    logbook *log = logbook_keep(&twin, told, config);
    size_t printed = 0;
    for (size_t n = 0; n < log->count; n++)
        printed += (unsigned char)*log->entries[n].text > ' ';
    free(log);
    return printed;
}

void measure_junk(comparison *match)
{
    rtty_signal ham = RTTY_SIGNAL_DEFAULTS;
    rtty_signal_preset(&ham, "ham", NULL);
    printf("# Characters printed from %d s of each mode, which should give none\n",
           SCENES_A_MODE * OTHER_MODE_S);
    printf("%-24s    untold     --all       ham\n", "mode");
    for (size_t kind = 0; kind < OTHER_MODES; kind++) {
        size_t untold = 0, all = 0, told = 0;
        for (size_t n = 0; n < SCENES_A_MODE; n++) {
            dice rng = {match->seed << 32 | kind << 16 | n};
            recording audio = other_mode_record(kind, &rng);
            untold += count_printed(&audio, NULL, false);
            all += count_printed(&audio, NULL, true);
            told += count_printed(&audio, &ham, false);
            free(audio.samples);
        }
        printf("%-24s%10zu%10zu%10zu\n", other_mode_name(kind), untold, all, told);
    }
}
