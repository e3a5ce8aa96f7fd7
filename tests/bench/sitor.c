#include "bench/sitor.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "support/scorer.h"
#include "support/sitor_station.h"
#include "support/sitor_tally.h"

static const struct {
    const char *name;
    double snr_db, delay_s, spread_hz, baud;
} paths[] = {
    {"white noise", -9, 0, 0, 100},        {"white noise", -11, 0, 0, 100},
    {"white noise", -12, 0, 0, 100},       {"a clock 0.3 % fast", -11, 0, 0, 100.3},
    {"1 ms, 0.5 Hz", -3, 0.001, 0.5, 100}, {"2 ms, 1 Hz", -5, 0.002, 1, 100},
    {"3 ms, 10 Hz", 5, 0.003, 10, 100},
};

static double copy_errors(const comparison *match, const char *text, const char *preset)
{
    size_t count = 0;
    char *copied = comparison_output(
        match,
        (const char *[]){match->program, "decode", "-q", "--preset", preset, match->wav_path, NULL},
        &count);
    const double percent = error_percent(text, copied);
    free(copied);
    return percent;
}

static void show_calibration(const comparison *match)
{
    enum { PIECE = 1000 };
    static const char *const names[SITOR_HARDSHIPS] = {"weak", "fading", "jammed"};
    puts("\n# SITOR-B's confidence: the mean that was given, and the share that was right");
    puts("scenes    from  characters     given     right");
    for (sitor_hardship kind = 0; kind < SITOR_HARDSHIPS; kind++) {
        dice rng = {match->seed};
        sitor_tally tally = {0};
        for (size_t done = 0; done < match->length; done += PIECE)
            sitor_tally_add(&tally, kind, min_size(PIECE, match->length - done), &rng);
        for (int band = 0; band < CONFIDENCE_BANDS; band++) {
            const double count = (double)tally.bands[band].count;
            if (count > 0)
                printf("%-8s%6.2f%12.0f%10.4f%10.4f\n", names[kind], band_floors[band], count,
                       tally.bands[band].promised / count, (double)tally.bands[band].right / count);
        }
    }
}

void measure_sitor(comparison *match)
{
    puts("# Character errors in percent: SITOR-B, joined in mid-text");
    printf("%-20s%6s    navtex    untold\n", "condition", "snr_db");
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        dice rng = {match->seed};
        char *text = random_traffic(match->length, &rng);
        const sitor_station station = {.mark_hz = 1085, .space_hz = 915, .baud = paths[i].baud};
        radio_wave wave = sitor_send(&station, text);
        if (paths[i].spread_hz > 0)
            hf_fade(&wave, paths[i].delay_s, paths[i].spread_hz, &rng);
        recording audio = hf_receive(&wave, paths[i].snr_db, &rng);
        comparison_write(match, &audio);
        printf("%-20s%6g%10.2f%10.2f\n", paths[i].name, paths[i].snr_db,
               copy_errors(match, text, "navtex"), copy_errors(match, text, "none"));
        free(audio.samples);
        free(text);
    }
    show_calibration(match);
}
