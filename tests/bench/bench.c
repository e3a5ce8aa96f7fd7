/* rtty-bench: error rate and processor time beside minimodem, on the project's own simulator. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/numbers.h"
#include "bench/batch.h"
#include "bench/circuits.h"
#include "bench/codes.h"
#include "bench/comparison.h"
#include "bench/confidence.h"
#include "bench/delay.h"
#include "bench/junk.h"
#include "bench/messages.h"
#include "bench/morse.h"
#include "bench/overlap.h"
#include "bench/sending.h"
#include "bench/sitor.h"
#include "bench/skimming.h"
#include "bench/speed.h"
#include "cli/options/option.h"
#include "support/scorer.h"

enum { COPY_RATE_HZ = 8000 };
enum { LOWEST_SNR_DB = -16, HIGHEST_SNR_DB = -4 };

static const char usage[] =
    "Usage: rtty-bench [-p PROGRAM] [-n CHARACTERS] [-s SEED] [MODE]...\n"
    "  snr       character errors against SNR in white noise; tests/bench/plot.py draws them\n"
    "  table     character errors at other speeds, shifts and paths\n"
    "  contacts  character errors on a live band, where stations come and go\n"
    "  pile-ups  calls copied when several answer at once, and errors under a carrier or Morse\n"
    "  sitor     character errors of SITOR-B\n"
    "  messages  balloons' sentences and weather reports that are right, and wrong\n"
    "  junk      characters printed from other modes, by the library built in here\n"
    "  trust     how often characters of each confidence are right, by the same library\n"
    "  modems    the SNR for 1 % byte errors at 300 and 1200 Bd\n"
    "  circuits  character errors with each limiter and detector of the classic chain\n"
    "  mtk2      character errors in Russian and in Latin letters\n"
    "  delay     from the end of a character to its report, by the library built in here\n"
    "  morse     character errors in Morse, from a machine and from fists, by the same library\n"
    "  speed     processor time on a 48 kHz WAV\n"
    "  band      processor time of the band receiver that is built in here\n"
    "  tape      processor time of tape on a 48 kHz WAV\n"
    "  batch     processor time for 2000 short files, and for the same audio in long ones\n"
    "  sending   the width and the ripple of what send and cw make\n"
    "The defaults are build/rtty-tu, 2000 characters, seed 1, and snr and speed.\n";

static const condition amateur = {"45.45 Bd, 170 Hz", -4, 45.45, 170, 0, 0, KEYING_CONTINUOUS};

static const condition conditions[] = {
    {"50 Bd", -8, 50, 170, 0, 0, KEYING_CONTINUOUS},
    {"75 Bd", -6, 75, 170, 0, 0, KEYING_CONTINUOUS},
    {"85 Hz shift", -8, 45.45, 85, 0, 0, KEYING_CONTINUOUS},
    {"200 Hz shift", -8, 45.45, 200, 0, 0, KEYING_CONTINUOUS},
    {"450 Hz shift", -8, 45.45, 450, 0, 0, KEYING_CONTINUOUS},
    {"7 ms multipath, 1 Hz", 5, 45.45, 170, 0.007, 1, KEYING_CONTINUOUS},
    {"30 Hz flutter, 3 ms", 10, 45.45, 170, 0.003, 30, KEYING_CONTINUOUS},
    {"shaped", -7, 45.45, 170, 0, 0, KEYING_SHAPED},
    {"50 Bd, 450 Hz, 2 ms, 1 Hz", 0, 50, 450, 0.002, 1, KEYING_CONTINUOUS},
    {"50 Bd, 85 Hz, 1 ms, 0.5 Hz", 0, 50, 85, 0.001, 0.5, KEYING_CONTINUOUS},
    {"75 Bd, 200 Hz, 7 ms, 1 Hz", 10, 75, 200, 0.007, 1, KEYING_CONTINUOUS},
    {"75 Bd, 450 Hz, 3 ms, 30 Hz", 10, 75, 450, 0.003, 30, KEYING_CONTINUOUS},
    {"shaped, 2 ms, 1 Hz", 0, 45.45, 170, 0.002, 1, KEYING_SHAPED},
};

static const struct {
    const char *name;
    band_conditions band;
} live_bands[] = {
    {"fading", {{-4, 20}, 30, {0.1, 1}, 0.001, .spread_hz = 0.5}},
    {"strong", {{10, 30}, 30, .gap_s = {0.1, 1}}},
    {"strong, answering at once", {{5, 25}, 30, .gap_s = {-0.12, 0.1}}},
    {"weak, fading", {{-8, 6}, 30, {0.1, 1}, 0.001, .spread_hz = 0.5}},
    {"faint", {{-10, -4}, 30, .gap_s = {0.1, 1}}},
    {"fading, 500 Hz filter, AGC", {{-4, 20}, 30, {0.1, 1}, 0.001, 0.5, 500, 0.15}},
};

static void compare_snr(comparison *match)
{
    puts("# Character errors in percent: 45.45 Bd, 170 Hz shift, white noise, SNR in 3 kHz");
    puts("snr_db  sequence   classic minimodem  textbook");
    for (int snr_db = LOWEST_SNR_DB; snr_db <= HIGHEST_SNR_DB; snr_db++) {
        condition air = amateur;
        air.snr_db = snr_db;
        comparison_record(match, &air, COPY_RATE_HZ);
        printf("%6d", snr_db);
        for (decoder which = SEQUENCE; which <= MINIMODEM; which++)
            printf("%10.2f", comparison_error_percent(match, which));
        printf("%10.2f\n", textbook_error_percent(snr_db, air.baud));
    }
}

static void compare_conditions(comparison *match)
{
    puts("# Character errors in percent: 45.45 Bd and 170 Hz shift unless stated");
    printf("%-28s%6s  sequence   classic minimodem\n", "condition", "snr_db");
    for (size_t i = 0; i < COUNT_OF(conditions); i++) {
        comparison_record(match, &conditions[i], COPY_RATE_HZ);
        printf("%-28s%6g", conditions[i].name, conditions[i].snr_db);
        for (decoder which = SEQUENCE; which <= MINIMODEM; which++)
            printf("%10.2f", comparison_error_percent(match, which));
        putchar('\n');
    }
}

static void compare_contacts(comparison *match)
{
    static const decoder columns[] = {SEQUENCE, UNTOLD, CLASSIC, MINIMODEM};
    puts("# Character errors in percent: a contest, with callers within 30 Hz");
    printf("%-28s%10s      told    untold   classic minimodem\n", "condition", "snr_db");
    for (size_t i = 0; i < COUNT_OF(live_bands); i++) {
        const band_conditions *band = &live_bands[i].band;
        comparison_record_contacts(match, band, COPY_RATE_HZ);
        printf("%-28s%4g to%3g", live_bands[i].name, band->snr_db.low, band->snr_db.high);
        for (size_t k = 0; k < COUNT_OF(columns); k++)
            printf("%10.2f", comparison_error_percent(match, columns[k]));
        putchar('\n');
    }
}

static void show_delays(comparison *match)
{
    static const double snrs_db[] = {25, -11};
    printf("# Seconds from a character's end to its report: medians of %d runs of %d characters\n",
           DELAY_RUNS, DELAY_CHARACTERS);
    puts("snr_db       median      longest   first_told first_untold");
    for (size_t i = 0; i < COUNT_OF(snrs_db); i++) {
        double delays_s[DELAY_KINDS];
        measure_delays(snrs_db[i], match->seed, delays_s);
        printf("%6g", snrs_db[i]);
        for (int kind = 0; kind < DELAY_KINDS; kind++)
            printf("%13.2f", delays_s[kind]);
        putchar('\n');
    }
}

static void show_confidence(comparison *match)
{
    measure_confidence(match->seed);
}

static const struct {
    const char *name;
    void (*run)(comparison *match);
} modes[] = {
    {"snr", compare_snr},          {"table", compare_conditions},  {"contacts", compare_contacts},
    {"sitor", measure_sitor},      {"messages", measure_messages}, {"circuits", compare_circuits},
    {"modems", compare_modems},    {"mtk2", compare_alphabets},    {"delay", show_delays},
    {"morse", show_morse},         {"speed", compare_speed},       {"band", compare_skimming},
    {"tape", time_tape},           {"batch", time_batch},          {"sending", measure_sending},
    {"pile-ups", measure_overlap}, {"junk", measure_junk},         {"trust", show_confidence}};

static size_t find_mode(const char *name)
{
    size_t mode = 0;
    while (mode < COUNT_OF(modes) && strcmp(name, modes[mode].name) != 0)
        mode++;
    return mode;
}

static bool read_options(int argc, char **argv, comparison *match)
{
    double length = 2000;
    double seed = 1;
    for (int letter = 0; (letter = getopt(argc, argv, "p:n:s:")) != -1;) {
        if (letter == 'p')
            match->program = optarg;
        else if (letter == '?' || !parse_number("", optarg, 1, letter == 'n' ? 1e5 : 1e15,
                                                letter == 'n' ? &length : &seed, NULL))
            return false;
    }
    match->length = (size_t)length;
    match->seed = (uint64_t)seed;
    for (int i = optind; i < argc; i++)
        if (find_mode(argv[i]) == COUNT_OF(modes))
            return false;
    return true;
}

int main(int argc, char **argv)
{
    setenv("XDG_CONFIG_HOME", "/nonexistent", 1); /* the user's settings would skew the figures */
    comparison match = {.program = "build/rtty-tu"};
    if (!read_options(argc, argv, &match)) {
        fputs(usage, stderr);
        return 2;
    }
    setvbuf(stdout, NULL, _IOLBF, 0);
    comparison_open(&match);
    if (optind == argc) {
        compare_snr(&match);
        compare_speed(&match);
    }
    for (int i = optind; i < argc; i++)
        modes[find_mode(argv[i])].run(&match);
    comparison_close(&match);
    return ferror(stdout) ? EXIT_FAILURE : EXIT_SUCCESS;
}
