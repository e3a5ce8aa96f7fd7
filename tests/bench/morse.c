#include "bench/morse.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "bench/command.h"
#include "support/morse_station.h"
#include "support/scorer.h"
#include "support/station.h"

/* The text goes in overs of this length, and the reader starts each knowing nothing. */
enum { OVER_CHARACTERS = 250 };
enum { TIMED_RATE_HZ = 48000 };

static double errors_percent(const comparison *match, const test_sender *sender, double snr_db)
{
    static key_log keyed;
    static char text[MAX_TEXT];
    dice rng = {match->seed};
    size_t errors = 0;
    for (size_t done = 0; done < match->length; done += OVER_CHARACTERS) {
        char *traffic = random_traffic(min_size(OVER_CHARACTERS, match->length - done), &rng);
        sender_send(sender, traffic, &keyed, &rng);
        *text = '\0';
        if (keyed.count) {
            radio_wave wave = key_wave(&keyed, dice_uniform(&rng, 400, 1000), 0);
            recording audio = hf_receive(&wave, snr_db, &rng);
            receive_morse(&audio, text);
        }
        errors += count_errors(traffic, text);
        free(traffic);
    }
    return 100 * (double)errors / (double)match->length;
}

void show_morse(comparison *match)
{
    static const double snrs_db[] = {0, -6, -10};
    puts("# Character errors in percent: Morse from a machine in white noise, SNR with the key "
         "down");
    puts("snr_db    10 wpm    20 wpm    30 wpm    40 wpm");
    for (size_t i = 0; i < COUNT_OF(snrs_db); i++) {
        printf("%6g", snrs_db[i]);
        for (int wpm = 10; wpm <= 40; wpm += 10)
            printf("%10.1f", errors_percent(match, &(test_sender){.hand.wpm = wpm}, snrs_db[i]));
        putchar('\n');
    }
    puts("# The same from simulated fists");
    printf("%-34s     10 dB     -4 dB\n", "fist");
    for (const test_sender *each = test_senders; each < test_senders + TEST_SENDERS; each++)
        printf("%-34s%10.1f%10.1f\n", each->name, errors_percent(match, each, 10),
               errors_percent(match, each, -4));
}

/* Writes Morse at 0 dB, and returns its length in seconds. */
static double record_morse(const comparison *file, const comparison *match)
{
    dice rng = {match->seed};
    char *text = random_traffic(match->length, &rng);
    const recording clean = command_audio(match, "cw", "--level", "0", text, TIMED_RATE_HZ);
    const double audio_s = (double)clean.count / TIMED_RATE_HZ;
    const recording audio = hf_noise(TIMED_RATE_HZ, audio_s, 0, &rng);
    for (size_t i = 0; i < min_size(audio.count, clean.count); i++)
        audio.samples[i] += (float)HF_AMPLITUDE * clean.samples[i];
    comparison_write(file, &audio);
    free(audio.samples);
    free(clean.samples);
    free(text);
    return audio_s;
}

void time_tape(comparison *match)
{
    comparison morse = {0};
    comparison_open(&morse);
    const double morse_s = record_morse(&morse, match);
    comparison_record(match, &(condition){.snr_db = -4, .baud = 45.45, .shift_hz = 170},
                      TIMED_RATE_HZ);
    const char *const to_text[] = {match->program, "tape",         "-q", "--print",
                                   "text",         morse.wav_path, NULL};
    const char *const to_file[] = {match->program, "tape", "-q", "-o", "-", morse.wav_path, NULL};
    double text_s = INFINITY;
    double file_s = INFINITY;
    double minimodem_s = INFINITY;
    for (int run = 0; run < TIMED_RUNS; run++) {
        text_s = fmin(text_s, command_processor_s(match, to_text));
        file_s = fmin(file_s, command_processor_s(match, to_file));
        minimodem_s = fmin(minimodem_s, comparison_processor_s(match, MINIMODEM));
    }
    minimodem_s *= morse_s / match->audio_s;
    puts("# Speed of tape on a 48 kHz WAV, over minimodem's on as much RTTY at -4 dB");
    puts("   to_text   to_file");
    printf("%10.2f%10.2f\n", minimodem_s / text_s, minimodem_s / file_s);
    comparison_close(&morse);
}
