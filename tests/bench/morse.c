#include "bench/morse.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "support/morse_station.h"
#include "support/scorer.h"
#include "support/station.h"

/* The text goes in overs of this length, and the reader starts each knowing nothing. */
enum { OVER_CHARACTERS = 250 };

static double errors_percent(const contest *match, const test_sender *sender, double snr_db)
{
    static key_log keyed;
    static char text[MOST_TEXT];
    dice rng = {match->seed};
    size_t errors = 0;
    for (size_t done = 0; done < match->length; done += OVER_CHARACTERS) {
        char *traffic = random_traffic(min_size(OVER_CHARACTERS, match->length - done), &rng);
        sender_send(sender, traffic, &keyed, &rng);
        if (keyed.count) {
            radio_wave wave = key_wave(&keyed, dice_uniform(&rng, 400, 1000), 0);
            const recording audio = hf_receive(&wave, snr_db, &rng);
            tape_audio(&audio, audio.count, &keyed);
            free(audio.samples);
        }
        read_keying(&keyed, text);
        errors += count_errors(traffic, text);
        free(traffic);
    }
    return 100 * (double)errors / (double)match->length;
}

void show_morse(contest *match)
{
    static const double snrs_db[] = {0, -6};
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
