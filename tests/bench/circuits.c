#include "bench/circuits.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "support/band_pass.h"
#include "support/scorer.h"

static const struct {
    const char *name, *option;
} circuits[] = {{"light", "--limiter=light"},
                {"hard", "--limiter=hard"},
                {"threshold", "--limiter=threshold"},
                {"discriminator", "--detector=discriminator"}};

/* A limiter acts on all the noise that reaches it, so the radio's filter matters. */
static const struct {
    const char *name;
    double snr_db;
    double filter_hz; /* 0 for none */
    double delay_s, spread_hz;
    keying_kind keying;
} scenes[] = {
    {"white noise", -6, 0, 0, 0, KEYING_CONTINUOUS},
    {"white noise", -3, 0, 0, 0, KEYING_CONTINUOUS},
    {"white noise", 0, 0, 0, 0, KEYING_CONTINUOUS},
    {"400 Hz filter", -6, 400, 0, 0, KEYING_CONTINUOUS},
    {"2 ms, 1 Hz", 10, 0, 0.002, 1, KEYING_CONTINUOUS},
    {"2 ms, 1 Hz, 400 Hz filter", 10, 400, 0.002, 1, KEYING_CONTINUOUS},
    {"make-break", 0, 0, 0, 0, KEYING_MARK_ONLY},
    {"make-break, 400 Hz filter", 0, 400, 0, 0, KEYING_MARK_ONLY},
    {"make-break, 400 Hz filter", 10, 400, 0, 0, KEYING_MARK_ONLY},
};

/* Returns the text, to be freed. */
static char *record(const comparison *match, size_t scene)
{
    dice rng = {match->seed};
    test_station station = test_station_preset("ham");
    station.keying = scenes[scene].keying;
    char *text = random_traffic(match->length, &rng);
    radio_wave wave = test_station_send(&station, text, &rng);
    hf_fade(&wave, scenes[scene].delay_s, scenes[scene].spread_hz, &rng);
    recording audio = hf_receive(&wave, scenes[scene].snr_db, &rng);
    const double centre_hz = (station.signal.mark_hz + station.signal.space_hz) / 2;
    if (scenes[scene].filter_hz > 0)
        band_pass(&audio, centre_hz, scenes[scene].filter_hz);
    comparison_write(match, &audio);
    free(audio.samples);
    return text;
}

void compare_circuits(comparison *match)
{
    puts("# Character errors in percent with --demod classic: 45.45 Bd, 170 Hz shift");
    printf("%-28s%6s", "condition", "snr_db");
    for (size_t k = 0; k < COUNT_OF(circuits); k++)
        printf("%14s", circuits[k].name);
    putchar('\n');
    for (size_t scene = 0; scene < COUNT_OF(scenes); scene++) {
        char *sent = record(match, scene);
        printf("%-28s%6g", scenes[scene].name, scenes[scene].snr_db);
        for (size_t k = 0; k < COUNT_OF(circuits); k++) {
            const char *const words[] = {
                match->program,     "decode",        "-q", "--preset=ham", "--demod=classic",
                circuits[k].option, match->wav_path, NULL};
            size_t count = 0;
            char *copied = comparison_output(match, words, &count);
            printf("%14.2f", error_percent(sent, copied));
            free(copied);
        }
        putchar('\n');
        free(sent);
    }
}
