/*
 * overs {START_S MARK_HZ SPACE_HZ HABIT TEXT}...: stations at 45.45 Bd and 20 dB, as f32 samples at
 * 8 kHz on standard output. A start such as +0.3 counts from the end of all that went before. The
 * habit is restates, unshifts or stays. No LTRS opens an over, unless its text begins with "<".
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/typist.h"

enum { START, MARK, SPACE, HABIT, TEXT, WORDS_PER_OVER };

static shift_habit habit_named(const char *name)
{
    if (strcmp(name, "stays") == 0)
        return SENDER_STAYS;
    return strcmp(name, "unshifts") == 0 ? SENDER_UNSHIFTS : SENDER_RESTATES;
}

int main(int argc, char **argv)
{
    if (argc == 1 || (argc - 1) % WORDS_PER_OVER != 0)
        return 2;
    dice rng = {1};
    test_station station = test_station_preset("ham");
    station.lead_s = 0.2;
    station.tail_s = 0.1;
    radio_wave air = {0};
    for (char **words = argv + 1; *words; words += WORDS_PER_OVER) {
        station.signal.mark_hz = strtod(words[MARK], NULL);
        station.signal.space_hz = strtod(words[SPACE], NULL);
        radio_wave wave = typist_send(&station, habit_named(words[HABIT]), words[TEXT], &rng);
        const double after_s = *words[START] == '+' ? hf_seconds(&air) : 0;
        hf_join(&air, &wave, after_s + strtod(words[START], NULL), 0);
    }
    recording audio = hf_noise(air.rate_hz, hf_seconds(&air) + 1, 20, &rng);
    hf_add_wave(&audio, &air, 0, 0);
    fwrite(audio.samples, sizeof *audio.samples, audio.count, stdout);
    free(audio.samples);
    return fflush(stdout) != 0;
}
