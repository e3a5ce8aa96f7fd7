#include "bench/codes.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "support/scorer.h"

/* minimodem's own rate, at which a unit is a whole number of samples. */
enum { RATE_HZ = 48000 };
/* The SNR falls from a level at which both copy, a decibel at a time. */
enum { HIGHEST_SNR_DB = 18, LOWEST_SNR_DB = -6 };
#define WANTED_PERCENT 1.0

typedef struct {
    comparison *match;
    const char *preset;
    test_station station;
    byte_string sent;
    recording clean, noise; /* the noise is at an SNR of 0 dB */
} modem_trial;

static void record(const modem_trial *self, double snr_db)
{
    const recording audio = hf_duplicate(&self->clean);
    const float noise_gain = (float)db_to_amplitude(-snr_db);
    for (size_t i = 0; i < audio.count; i++)
        audio.samples[i] += noise_gain * self->noise.samples[i];
    comparison_write(self->match, &audio);
    free(audio.samples);
}

static double error_percent_of(const modem_trial *self, const char *const *words)
{
    size_t count = 0;
    char *copied = comparison_output(self->match, words, &count);
    const size_t errors = count_byte_errors(self->sent, (byte_string){copied, count});
    free(copied);
    return 100.0 * (double)errors / (double)self->sent.count;
}

static double our_error_percent(const modem_trial *self)
{
    return error_percent_of(self, (const char *[]){self->match->program, "decode", "-q", "--preset",
                                                   self->preset, "--code", "bytes",
                                                   self->match->wav_path, NULL});
}

/* minimodem's errors at the best of three settings of its squelch. */
static double minimodem_error_percent(const modem_trial *self)
{
    static const char *const squelches[] = {"1", "1.5", "2"};
    char mark[32], space[32], baud[32];
    snprintf(mark, sizeof mark, "%g", self->station.signal.mark_hz);
    snprintf(space, sizeof space, "%g", self->station.signal.space_hz);
    snprintf(baud, sizeof baud, "%g", self->station.signal.baud);
    double least = INFINITY;
    for (size_t i = 0; i < COUNT_OF(squelches); i++)
        least =
            fmin(least,
                 error_percent_of(self, (const char *[]){"minimodem", "--rx", "-q", "-c",
                                                         squelches[i], "-M", mark, "-S", space,
                                                         "-f", self->match->wav_path, baud, NULL}));
    return least;
}

/*
 * The SNR at which errors first pass WANTED_PERCENT as the SNR falls, so that no lucky run below it
 * counts. NAN if they never do.
 */
static double threshold_db(const modem_trial *self, double (*percent_of)(const modem_trial *))
{
    const double half_an_error = 50.0 / (double)self->sent.count;
    double above = NAN;
    for (int snr_db = HIGHEST_SNR_DB; snr_db >= LOWEST_SNR_DB; snr_db--) {
        record(self, snr_db);
        const double percent = fmax(percent_of(self), half_an_error);
        if (percent > WANTED_PERCENT)
            return snr_db + log(percent / WANTED_PERCENT) / log(percent / above);
        above = percent;
    }
    return NAN;
}

void compare_modems(comparison *match)
{
    static const char *const presets[] = {"bell103", "v21", "bell202", "v23"};
    dice rng = {match->seed};
    char *bytes = random_bytes(match->length, &rng);
    puts("# SNR in 3 kHz for 1 % byte errors: random bytes with no idle between, white noise");
    puts("preset      baud   rtty-tu minimodem   lead_db");
    for (size_t i = 0; i < COUNT_OF(presets); i++) {
        modem_trial trial = {match, presets[i], test_station_preset(presets[i]),
                             .sent = {bytes, match->length}};
        trial.station.rate_hz = RATE_HZ;
        radio_wave wave = test_station_send_bytes(&trial.station, trial.sent, &rng);
        trial.noise = hf_noise(RATE_HZ, hf_seconds(&wave), 0, &rng);
        trial.clean = hf_receive(&wave, INFINITY, &rng);
        const double ours_db = threshold_db(&trial, our_error_percent);
        const double theirs_db = threshold_db(&trial, minimodem_error_percent);
        printf("%-10s%6g%10.1f%10.1f%10.1f\n", presets[i], trial.station.signal.baud, ours_db,
               theirs_db, theirs_db - ours_db);
        free(trial.clean.samples);
        free(trial.noise.samples);
    }
    free(bytes);
}

/*
 * Drops the first UTF-8 byte of each Russian capital, so that it counts once, as a Latin one does.
 */
static void drop_lead_bytes(char *text)
{
    char *kept = text;
    for (; *text; text++)
        if (*text != "А"[0])
            *kept++ = *text;
    *kept = '\0';
}

static double mtk2_error_percent(const comparison *match, char *(*traffic)(size_t, dice *),
                                 int snr_db)
{
    dice rng = {match->seed};
    test_station station = test_station_preset("ham");
    station.signal.code = RTTY_CODE_MTK2;
    char *sent = traffic(match->length, &rng);
    radio_wave wave = test_station_send(&station, sent, &rng);
    recording audio = hf_receive(&wave, snr_db, &rng);
    comparison_write(match, &audio);
    size_t count = 0;
    char *copied =
        comparison_output(match,
                          (const char *[]){match->program, "decode", "-q", "--preset", "ham",
                                           "--code", "mtk2", match->wav_path, NULL},
                          &count);
    drop_lead_bytes(sent);
    drop_lead_bytes(copied);
    const double percent = error_percent(sent, copied);
    free(copied);
    free(audio.samples);
    free(sent);
    return percent;
}

void compare_alphabets(comparison *match)
{
    static const int snrs_db[] = {-13, -12, -11, -10, -8};
    puts("# Character errors in percent: MTK-2 at 45.45 Bd, 170 Hz shift, white noise");
    puts("snr_db   russian     latin");
    for (size_t i = 0; i < COUNT_OF(snrs_db); i++)
        printf("%6d%10.2f%10.2f\n", snrs_db[i],
               mtk2_error_percent(match, russian_traffic, snrs_db[i]),
               mtk2_error_percent(match, random_traffic, snrs_db[i]));
}
