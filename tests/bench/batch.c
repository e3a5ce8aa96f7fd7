#include "bench/batch.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "bench/command.h"
#include "support/station.h"

/*
 * To spare the disk, a few files are named again and again. A short one is an over of 2 to 5 s, and
 * the long one holds all of those, several times.
 */
enum { SHORT_FILES = 20, FEWEST_CHARACTERS = 4, MAX_CHARACTERS = 16, SNR_DB = 10 };
enum { OVERS_IN_LONG_FILE = 10 * SHORT_FILES, OVERS_IN_BATCH = 2000 };

/*
 * Writes the short files to `files` and the long one to `match`. Returns the mean length of an
 * over.
 */
static double record_files(const comparison *match, const comparison *files, double rate_hz)
{
    dice rng = {match->seed};
    test_station station = test_station_preset("ham");
    station.rate_hz = rate_hz;
    recording overs[SHORT_FILES];
    size_t samples = 0;
    for (size_t i = 0; i < SHORT_FILES; i++) {
        char *text =
            random_traffic((size_t)dice_uniform(&rng, FEWEST_CHARACTERS, MAX_CHARACTERS), &rng);
        radio_wave wave = test_station_send(&station, text, &rng);
        overs[i] = hf_receive(&wave, SNR_DB, &rng);
        comparison_write(&files[i], &overs[i]);
        samples += overs[i].count * (OVERS_IN_LONG_FILE / SHORT_FILES);
        free(text);
    }
    recording all = {must_allocate(samples, sizeof(float)), 0, rate_hz};
    for (size_t i = 0; i < OVERS_IN_LONG_FILE; i++) {
        const recording *each = &overs[i % SHORT_FILES];
        memcpy(all.samples + all.count, each->samples, each->count * sizeof(float));
        all.count += each->count;
    }
    comparison_write(match, &all);
    free(all.samples);
    for (size_t i = 0; i < SHORT_FILES; i++)
        free(overs[i].samples);
    return (double)samples / rate_hz / OVERS_IN_LONG_FILE;
}

/* Decodes `count` files in one run, naming the `distinct` ones in turn. */
static double decoding_s(const comparison *match, const char *preset, const comparison *files,
                         size_t distinct, size_t count)
{
    enum { OPTIONS = 6 };
    const char *words[OPTIONS + OVERS_IN_BATCH + 1] = {match->program, "decode",   "-q",
                                                       "-j1",          "--preset", preset};
    for (size_t i = 0; i < count; i++)
        words[OPTIONS + i] = files[i % distinct].wav_path;
    return command_processor_s(match, words);
}

static void compare_lengths(const comparison *match, const char *preset, const comparison *files)
{
    const double short_s = decoding_s(match, preset, files, SHORT_FILES, OVERS_IN_BATCH);
    const double long_s = decoding_s(match, preset, match, 1, OVERS_IN_BATCH / OVERS_IN_LONG_FILE);
    printf("%8s%10.2f%10.2f%10.2f\n", preset, short_s, long_s, short_s / long_s);
}

void time_batch(comparison *match)
{
    static const double rates_hz[] = {8000, 48000};
    static const char *const presets[] = {"ham", "none"};
    comparison files[SHORT_FILES] = {0};
    for (size_t i = 0; i < SHORT_FILES; i++)
        comparison_open(&files[i]);
    printf("# Processor seconds for %d overs: a file for each, and %d to a file\n", OVERS_IN_BATCH,
           OVERS_IN_LONG_FILE);
    puts("rate_hz  over_s  preset     short      long     ratio");
    for (size_t i = 0; i < COUNT_OF(rates_hz); i++) {
        const double over_s = record_files(match, files, rates_hz[i]);
        for (size_t k = 0; k < COUNT_OF(presets); k++) {
            printf("%7g%8.1f", rates_hz[i], over_s);
            compare_lengths(match, presets[k], files);
        }
    }
    for (size_t i = 0; i < SHORT_FILES; i++)
        comparison_close(&files[i]);
}
