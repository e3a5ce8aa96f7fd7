/* Any text survives the transmitter and the receiver, at settings drawn from their whole range. */
#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "base/numbers.h"
#include "code/signal.h"
#include "code/utf8.h"
#include "rtty/transmitter.h"
#include "support/copy.h"
#include "support/logbook.h"
#include "support/station.h"
#include "support/suite.h"

enum { CASES = 400, OTHER_CASES = 60, MAX_CHARACTERS = 40, MAX_SAMPLES = 1 << 23 };

/* Narrower than minimum-shift keying, two tones cannot be told apart within one unit. */
#define MIN_SHIFT_PER_BAUD 0.5
/* Nearer than this to 0 Hz or to half the rate, a tone's sidebands fold back over it. */
#define MIN_MARGIN_PER_BAUD 1.0

static double log_uniform(dice *rng, double low, double high)
{
    return exp(dice_uniform(rng, log(low), log(high)));
}

static rtty_signal any_signal(double rate_hz, double most_baud, dice *rng)
{
    rtty_signal signal = RTTY_SIGNAL_DEFAULTS;
    signal.baud = round(log_uniform(rng, MIN_BAUD, most_baud));
    const double margin_hz = fmax(MIN_TONE_HZ, MIN_MARGIN_PER_BAUD * signal.baud);
    const double top_hz = rate_hz / 2 - margin_hz;
    const double shift_hz =
        ceil(log_uniform(rng, fmax(MIN_SHIFT_HZ, MIN_SHIFT_PER_BAUD * signal.baud),
                         fmin(MAX_SHIFT_HZ, top_hz - margin_hz - 1)));
    const double lower_hz = round(log_uniform(rng, margin_hz, top_hz - shift_hz));
    const bool reversed = dice_below(rng, 2);
    signal.mark_hz = lower_hz + (reversed ? shift_hz : 0);
    signal.space_hz = lower_hz + (reversed ? 0 : shift_hz);

    static const double stops[] = {1, 1.42, 1.5, 2, 1.2, 3.7, MAX_STOP_UNITS};
    signal.stop_units = stops[dice_below(rng, COUNT_OF(stops))];
    signal.code = (rtty_code)(RTTY_CODE_US + dice_below(rng, RTTY_CODE_ASCII8));
    signal.usos = (rtty_usos)dice_below(rng, RTTY_USOS_OFF + 1);
    if (!signal_is_five_unit(&signal))
        signal.parity = (rtty_parity)dice_below(rng, RTTY_PARITY_SPACE + 1);
    return signal;
}

/* Random text that the code can send, with runs of spaces and blank lines in it. */
static void any_text(const rtty_signal *signal, char text[MAX_CHARACTERS + 2], dice *rng)
{
    static const char five_unit[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-?:().,/";
    const size_t length = 1 + dice_below(rng, MAX_CHARACTERS);
    for (size_t i = 0; i < length; i++) {
        if (i > 0 && i + 1 < length && dice_below(rng, 5) == 0)
            text[i] = dice_below(rng, 4) ? ' ' : '\n';
        else if (signal_is_five_unit(signal))
            text[i] = five_unit[dice_below(rng, sizeof five_unit - 1)];
        else
            text[i] = (char)('!' + dice_below(rng, '~' - '!' + 1));
    }
    memcpy(text + length, "\n", 2);
}

static recording transmit(const rtty_signal *signal, const rtty_transmitter_config *config,
                          byte_string text)
{
    rtty_error error;
    rtty_transmitter *transmitter = rtty_transmitter_create(signal, config, &error);
    ck_assert_msg(transmitter, "%s", error.message);
    ck_assert_uint_eq(rtty_transmitter_write(transmitter, text.bytes, text.count), text.count);
    rtty_transmitter_end(transmitter);
    recording audio = {must_allocate(MAX_SAMPLES, sizeof(float)), 0, config->rate_hz};
    audio.count = rtty_transmitter_pull(transmitter, audio.samples, MAX_SAMPLES);
    ck_assert_uint_lt(audio.count, MAX_SAMPLES);
    rtty_transmitter_destroy(transmitter);
    return audio;
}

static void check_round_trip(int seed, rtty_demod demod)
{
    static const double rates_hz[] = {MIN_RATE_HZ, 8000, 11025, 12000, 22050, 44100, 48000};
    dice rng = {(uint64_t)seed};
    rtty_transmitter_config sending = RTTY_TRANSMITTER_CONFIG_DEFAULTS;
    sending.rate_hz = rates_hz[dice_below(&rng, COUNT_OF(rates_hz))];
    sending.level_db = round(dice_uniform(&rng, -60, 0));
    sending.crlf = dice_below(&rng, 2);
    const rtty_signal signal = any_signal(sending.rate_hz, MAX_PRINTER_BAUD, &rng);
    char text[MAX_CHARACTERS + 2];
    any_text(&signal, text, &rng);

    const recording audio = transmit(&signal, &sending, (byte_string){text, strlen(text)});
    rtty_receiver_config receiving = RTTY_RECEIVER_CONFIG_DEFAULTS;
    receiving.demod = demod;
    char *copied = copy_recording(&audio, &signal, receiving);
    ck_assert_msg(strcmp(copied, text) == 0,
                  "rate %g, level %g, mark %g, space %g, baud %g, stop %g, code %d, parity %d: "
                  "sent '%s', copied '%.80s'",
                  sending.rate_hz, sending.level_db, signal.mark_hz, signal.space_hz, signal.baud,
                  signal.stop_units, signal.code, signal.parity, text, copied);
    free(copied);
    free(audio.samples);
}

START_TEST(any_text_survives_the_sequence_detector)
{
    check_round_trip(_i, RTTY_DEMOD_SEQUENCE);
}
END_TEST

START_TEST(any_text_survives_the_classic_chain)
{
    check_round_trip(_i, RTTY_DEMOD_CLASSIC);
}
END_TEST

/* Odd cases use the classic chain. */
static logbook *send_and_copy(const rtty_signal *signal, double rate_hz, byte_string sent, int seed)
{
    rtty_transmitter_config sending = RTTY_TRANSMITTER_CONFIG_DEFAULTS;
    sending.rate_hz = rate_hz;
    recording audio = transmit(signal, &sending, sent);
    rtty_receiver_config receiving = RTTY_RECEIVER_CONFIG_DEFAULTS;
    receiving.demod = seed % 2 ? RTTY_DEMOD_CLASSIC : RTTY_DEMOD_SEQUENCE;
    return logbook_keep(&audio, signal, receiving);
}

static void expect_text(const rtty_signal *signal, const char *text, int seed)
{
    logbook *log = send_and_copy(signal, 8000, (byte_string){text, strlen(text)}, seed);
    char *copied = logbook_text(log, 0);
    ck_assert_str_eq(copied, text);
    free(copied);
    free(log);
}

START_TEST(any_bytes_survive)
{
    static const double rates_hz[] = {8000, 11025, 44100, 48000};
    dice rng = {(uint64_t)_i};
    const double rate_hz = rates_hz[dice_below(&rng, COUNT_OF(rates_hz))];
    rtty_signal signal = any_signal(rate_hz, MAX_BAUD, &rng);
    signal.code = RTTY_CODE_BYTES;
    const size_t count = 1 + dice_below(&rng, MAX_CHARACTERS);
    char *sent = random_bytes(count, &rng);
    logbook *log = send_and_copy(&signal, rate_hz, (byte_string){sent, count}, _i);
    ck_assert_msg(log->count == count, "rate %g, mark %g, space %g, baud %g, stop %g: %zu of %zu",
                  rate_hz, signal.mark_hz, signal.space_hz, signal.baud, signal.stop_units,
                  log->count, count);
    for (size_t i = 0; i < count; i++)
        ck_assert_uint_eq(log->entries[i].code, signal_add_parity(&signal, (unsigned char)sent[i]));
    free(log);
    free(sent);
}
END_TEST

START_TEST(any_mixture_of_alphabets_survives)
{
    static const uint_least16_t all[] =
        u"АБВГДЕЖЗИЙКЛМНОПРСТУФХЦШЩЫЬЭЮЯABCDEQXYZ0123456789.,=+    \n";
    dice rng = {(uint64_t)_i};
    rtty_signal signal = any_signal(8000, MAX_PRINTER_BAUD, &rng);
    signal.code = RTTY_CODE_MTK2;
    signal.parity = RTTY_PARITY_NONE;
    char text[MAX_CHARACTERS * UTF8_MAX_BYTES] = "";
    for (size_t i = 0; i < MAX_CHARACTERS; i++)
        utf8_encode(all[dice_below(&rng, COUNT_OF(all) - 1)], text + strlen(text));
    expect_text(&signal, text, _i);
}
END_TEST

/* Every other case has the usual speed. */
START_TEST(any_text_survives_sitor_b)
{
    dice rng = {(uint64_t)_i};
    rtty_signal signal = any_signal(8000, MAX_PRINTER_BAUD, &rng);
    if (_i % 2)
        signal =
            (rtty_signal){.size = sizeof signal, .mark_hz = round(dice_uniform(&rng, 500, 3300))};
    signal.code = RTTY_CODE_SITOR_B;
    signal.parity = RTTY_PARITY_NONE;
    signal.stop_units = 0;
    char text[MAX_CHARACTERS + 2];
    any_text(&signal, text, &rng);
    expect_text(&signal, text, 0);
}
END_TEST

START_TEST(any_picture_survives_verbatim)
{
    static const char all[] = "MWXI.:8   \r\r\n\a";
    dice rng = {(uint64_t)_i};
    rtty_signal signal = any_signal(8000, MAX_PRINTER_BAUD, &rng);
    signal.code = signal.code == RTTY_CODE_TDD ? RTTY_CODE_US : signal.code; /* TDD has no bell */
    signal.verbatim = true;
    char text[MAX_CHARACTERS + 1] = "";
    for (size_t i = 0; i < MAX_CHARACTERS; i++)
        text[i] = all[dice_below(&rng, sizeof all - 1)];
    expect_text(&signal, text, _i);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, any_text_survives_the_sequence_detector, 0, CASES);
    tcase_add_loop_test(tests, any_text_survives_the_classic_chain, 0, CASES);
    tcase_add_loop_test(tests, any_bytes_survive, 0, OTHER_CASES);
    tcase_add_loop_test(tests, any_mixture_of_alphabets_survives, 0, OTHER_CASES);
    tcase_add_loop_test(tests, any_text_survives_sitor_b, 0, OTHER_CASES);
    tcase_add_loop_test(tests, any_picture_survives_verbatim, 0, OTHER_CASES);
}
