#include "bench/speed.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "bench/command.h"
#include "support/speech.h"

enum { RATE_HZ = 48000, SECONDS = 120, SPEECH_SNR_DB = 20 };
/* A shared machine can be slow for many seconds on end, and each decoder needs a quiet spell. */
enum { SPEED_RUNS = 3 * TIMED_RUNS };
/* As many frequencies as a voice channel holds, each busy for the whole time. */
enum { FREQUENCIES = 8, LOWEST_MARK_HZ = 400, SPACING_HZ = 330, CHARACTERS_A_FREQUENCY = 600 };

static void record_one_signal(comparison *match)
{
    comparison_record(match, &(condition){.snr_db = -4, .baud = 45.45, .shift_hz = 170}, RATE_HZ);
}

static void record_noise(comparison *match)
{
    comparison_record(match, &(condition){.snr_db = -INFINITY, .baud = 45.45, .shift_hz = 170},
                      RATE_HZ);
}

static band_conditions fading_contest(interval snr_db)
{
    return (band_conditions){snr_db, 30, {0.1, 1}, 0.001, .spread_hz = 0.5};
}

static void record_contest(comparison *match)
{
    const band_conditions band = fading_contest((interval){-4, 20});
    comparison_record_contacts(match, &band, RATE_HZ);
}

static void write_audio(comparison *match, recording audio)
{
    comparison_write(match, &audio);
    match->audio_s = (double)audio.count / audio.rate_hz;
    free(audio.samples);
}

static void record_passband(comparison *match)
{
    dice rng = {match->seed};
    recording audio = hf_noise(RATE_HZ, SECONDS, CONTACTS_HEADROOM_DB, &rng);
    for (int i = 0; i < FREQUENCIES; i++) {
        const band_conditions band = fading_contest((interval){-2, dice_uniform(&rng, 6, 24)});
        const double mark_hz = LOWEST_MARK_HZ + i * SPACING_HZ + dice_uniform(&rng, -20, 20);
        contacts *run = contacts_make(&band, mark_hz, RATE_HZ, CHARACTERS_A_FREQUENCY, &rng);
        hf_add_wave(&audio, &run->wave, dice_uniform(&rng, 0, 4), 0);
        contacts_free(run);
    }
    write_audio(match, audio);
}

static void record_speech(comparison *match)
{
    dice rng = {match->seed};
    recording audio = hf_noise(RATE_HZ, SECONDS, SPEECH_SNR_DB, &rng);
    add_speech(&audio, 0, &rng);
    write_audio(match, audio);
}

static const struct {
    const char *name;
    void (*record)(comparison *match);
    bool tried[DECODERS];
} kinds_of_audio[] = {
    {"one signal at -4 dB",
     record_one_signal,
     {[CLASSIC] = true, [SEQUENCE] = true, [UNTOLD] = true}},
    {"a contest", record_contest, {[CLASSIC] = true, [SEQUENCE] = true, [UNTOLD] = true}},
    {"noise", record_noise, {[CLASSIC] = true, [SEQUENCE] = true, [UNTOLD] = true}},
    {"eight contests", record_passband, {[ALL_SIGNALS] = true}},
    {"speech", record_speech, {[UNTOLD] = true}},
};

static void time_decoders(const comparison *match, const bool *tried)
{
    static const decoder columns[] = {CLASSIC, SEQUENCE, UNTOLD, ALL_SIGNALS};
    double least_s[DECODERS];
    for (decoder which = 0; which < DECODERS; which++)
        least_s[which] = INFINITY;
    for (int run = 0; run < SPEED_RUNS; run++)
        for (decoder which = 0; which < DECODERS; which++)
            if (tried[which] || which == MINIMODEM)
                least_s[which] = fmin(least_s[which], comparison_processor_s(match, which));
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        if (tried[columns[i]])
            printf("%9.3g", least_s[MINIMODEM] / least_s[columns[i]]);
        else
            printf("%9s", "-");
    }
    printf("%18.0f\n", match->audio_s / least_s[MINIMODEM]);
}

void compare_speed(comparison *match)
{
    puts("# Speed over minimodem's, by processor time on the same 48 kHz WAV");
    puts("audio                 classic     told   untold      all  minimodem_x_real");
    for (size_t i = 0; i < COUNT_OF(kinds_of_audio); i++) {
        kinds_of_audio[i].record(match);
        printf("%-20s", kinds_of_audio[i].name);
        time_decoders(match, kinds_of_audio[i].tried);
    }
}
