#include "bench/skimming.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "base/numbers.h"
#include "support/band_scene.h"
#include "support/morse_station.h"

#define SECONDS 60.0
#define WIDEST_SECONDS 15.0
#define WIDEST_RATE_HZ 2.4e6
#define SPACING_HZ 530.0
#define USED_SHARE 0.88
/* Each frequency is made at this pitch and this rate, and then moved to its place. */
#define MARK_HZ 900.0
#define AUDIO_RATE_HZ 4000.0
enum { CHARACTERS = 300, INTRUDER_ONE_IN = 8, BLOCK = 4096, RUNS = 3 };

typedef struct {
    double processor_s, wall_s;
    size_t signals;
} cost;

static void add_run_frequency(band_scene *scene, double hz)
{
    /* Most stations are weak: the triangle of levels falls from -10 dB to 36. */
    const double top_db = 36 - 46 * sqrt(dice_uniform(&scene->rng, 0, 1));
    const band_conditions band = {
        {fmin(top_db - 6, -4), top_db}, 25, {0.1, 1}, 0.001, .spread_hz = 0.5};
    contacts *run = contacts_make(&band, MARK_HZ, AUDIO_RATE_HZ, CHARACTERS, &scene->rng);
    scene_add_wave(scene, &run->wave, MARK_HZ, hz, true, dice_uniform(&scene->rng, 0, 4),
                   CONTACTS_HEADROOM_DB);
    run->wave.samples = NULL;
    contacts_free(run);
}

static band_scene contest_weekend(double rate_hz, uint64_t seed)
{
    band_scene scene = scene_of_noise(rate_hz, SECONDS, seed);
    for (int place = 0; place * SPACING_HZ < USED_SHARE * rate_hz; place++) {
        const double hz =
            place * SPACING_HZ - USED_SHARE * rate_hz / 2 + dice_uniform(&scene.rng, -110, 110);
        const double level_db = dice_uniform(&scene.rng, 0, 24);
        if (place % INTRUDER_ONE_IN != INTRUDER_ONE_IN - 1) {
            add_run_frequency(&scene, hz);
        } else if (place / INTRUDER_ONE_IN % 2) {
            scene_add_carrier(&scene, hz, level_db);
        } else {
            radio_wave morse = morse_traffic(&(test_fist){.wpm = 28}, MARK_HZ, SECONDS, &scene.rng);
            scene_add_wave(&scene, &morse, MARK_HZ, hz, false, 0, level_db);
        }
    }
    return scene;
}

static double read_s(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* The cost of each second of the scene. Other work only ever adds time, so the least is taken. */
static cost cost_of(const band_scene *scene, band_choice choice, unsigned threads)
{
    static const rtty_signal ham = {.size = sizeof ham, .shift_hz = 170, .baud = 45.45};
    static band_copy copy;
    const double seconds = hf_seconds(&scene->iq);
    cost least = {INFINITY, INFINITY, 0};
    for (int run = 0; run < RUNS; run++) {
        band_config config = band_copy_config(&copy, scene->iq.rate_hz, choice);
        config.threads = threads;
        config.unhurried = choice == BAND_ALL; /* as `skim` has it */
        const double processor_s = read_s(CLOCK_PROCESS_CPUTIME_ID);
        const double wall_s = read_s(CLOCK_MONOTONIC);
        band_receiver *receiver =
            band_receiver_create(choice == BAND_ALL ? &ham : NULL, &config, NULL);
        if (!receiver)
            abort();
        scene_play(scene, receiver, 0, seconds, BLOCK);
        least.signals = band_receiver_signals(receiver);
        band_receiver_finish(receiver);
        band_receiver_destroy(receiver);
        least.processor_s =
            fmin(least.processor_s, (read_s(CLOCK_PROCESS_CPUTIME_ID) - processor_s) / seconds);
        least.wall_s = fmin(least.wall_s, (read_s(CLOCK_MONOTONIC) - wall_s) / seconds);
    }
    return least;
}

static double minimodem_share(comparison *match)
{
    static const condition air = {"", -4, 45.45, 170, 0, 0, KEYING_CONTINUOUS};
    comparison_record(match, &air, 48000);
    double least_s = INFINITY;
    for (int run = 0; run < RUNS; run++)
        least_s = fmin(least_s, comparison_processor_s(match, MINIMODEM));
    return least_s / match->audio_s;
}

static void show(const band_scene *scene, band_choice choice, double minimodem)
{
    const cost alone = cost_of(scene, choice, 1);
    printf("%8g%9zu%11.3f%11.1f%13.2f\n", scene->iq.rate_hz / 1000, alone.signals,
           alone.processor_s, alone.processor_s / minimodem,
           alone.wall_s / cost_of(scene, choice, 2).wall_s);
    free(scene->iq.samples);
}

void compare_skimming(comparison *match)
{
    static const double rates_hz[] = {48000, 192000};
    const double minimodem = minimodem_share(match);
    puts("# The band receiver: its share of a processor, that over minimodem's for one signal in");
    puts("# 48 kHz audio, and how many times as fast two threads are as one");
    puts("rate_khz  signals  processor  minimodem  two_threads");
    for (size_t i = 0; i < COUNT_OF(rates_hz); i++) {
        const band_scene crowded = contest_weekend(rates_hz[i], match->seed);
        show(&crowded, BAND_ALL, minimodem);
    }
    band_scene wide = scene_of_noise(WIDEST_RATE_HZ, WIDEST_SECONDS, match->seed);
    char *text = random_traffic(CHARACTERS, &wide.rng);
    scene_add_text(&wide, text, WIDEST_RATE_HZ / 3, 170, 0, 5);
    free(text);
    show(&wide, BAND_STRONGEST, minimodem);
}
