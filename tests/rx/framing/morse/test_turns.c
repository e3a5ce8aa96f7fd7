/* Which of several Morse stations the receiver reads, and Morse beside other modes. */
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "rtty/morse.h"
#include "support/expect_copy.h"
#include "support/morse_station.h"
#include "support/station.h"
#include "support/suite.h"

#define OVER "CQ CQ DE N0CALL N0CALL THE RIG IS 100 W TO A DIPOLE K"
#define OTHER_OVER "W1XYZ DE K2ABC UR RST 579 IN OHIO"
#define PITCH_HZ 700.0

static const rtty_signal morse = {.size = sizeof morse, .code = RTTY_CODE_MORSE};
static const rtty_signal anything = {.size = sizeof anything, .code = RTTY_CODE_ANY};
static const rtty_receiver_config usual = RTTY_RECEIVER_CONFIG_DEFAULTS;
static key_log keyed;

typedef struct {
    double pitch_hz, wpm, level_db;
} sender;

/* Returns the time of its last mark's end. */
static double add_over(radio_wave *band, sender from, const char *text, double start_s)
{
    keyed.count = 0;
    fist_send(&(test_fist){.wpm = from.wpm}, text, 0.01, &keyed, &(dice){1});
    radio_wave part = key_wave(&keyed, from.pitch_hz, 0);
    hf_join(band, &part, start_s, from.level_db);
    return start_s + 1e-9 * (double)keyed.at_ns[keyed.count - 1];
}

static recording two_stations(sender other, double own_from_s, double other_from_s)
{
    radio_wave band = {0};
    add_over(&band, (sender){PITCH_HZ, 22, 0}, OVER, own_from_s);
    add_over(&band, other, OTHER_OVER, other_from_s);
    return hf_receive(&band, 15, &(dice){1});
}

static const sender neighbours[] = {{PITCH_HZ + 100, 27, 0},
                                    {PITCH_HZ - 100, 27, 10},
                                    {PITCH_HZ + 400, 27, 25},
                                    {PITCH_HZ + 15, 27, -12}};

START_TEST(it_stays_with_a_station_whoever_starts_beside_it)
{
    recording audio = two_stations(neighbours[_i], 1, 6);
    expect_logged("a neighbour", logbook_keep(&audio, &morse, usual), OVER, 0);
}
END_TEST

START_TEST(a_told_pitch_holds_against_a_louder_station_that_came_first)
{
    recording audio = two_stations((sender){PITCH_HZ + 100, 27, 10}, 3, 1);
    rtty_signal told = morse;
    told.mark_hz = PITCH_HZ + 10;
    expect_logged("a told pitch", logbook_keep(&audio, &told, usual), OVER, 0);
}
END_TEST

static void check_pitch(void *tape, int64_t time_ns, bool down)
{
    log_key(&keyed, time_ns, down);
    ck_assert_double_eq_tol(rtty_tape_pitch_hz(*(rtty_tape **)tape), PITCH_HZ, 30);
}

/*
 * The tape keyer's filter is wide, so it hears some of the other station, but its pitch must not
 * move there.
 */
START_TEST(the_tape_keyer_holds_a_told_pitch_too)
{
    const recording audio = two_stations((sender){PITCH_HZ + 100, 27, 10}, 1, 6);
    rtty_tape *tape = NULL;
    rtty_tape_config config = RTTY_TAPE_CONFIG_DEFAULTS;
    config.rate_hz = audio.rate_hz;
    config.pitch_hz = PITCH_HZ;
    config.on_key = check_pitch;
    config.context = &tape;
    keyed.count = 0;
    tape = rtty_tape_create(&config, NULL);
    rtty_tape_push(tape, audio.samples, audio.count);
    rtty_tape_finish(tape);
    rtty_tape_destroy(tape);
    free(audio.samples);
    ck_assert_uint_gt(keyed.count, 200);
}
END_TEST

START_TEST(with_all_each_station_is_read)
{
    recording audio = two_stations((sender){PITCH_HZ + 150, 27, 6}, 1, 3);
    rtty_receiver_config config = usual;
    config.all = true;
    logbook *log = logbook_keep(&audio, _i ? &anything : &morse, config);
    for (int n = 0; n < 2; n++) {
        char *text = logbook_text(log, PITCH_HZ + 150 * n);
        ck_assert_str_eq(text, n ? OTHER_OVER : OVER);
        free(text);
    }
    ck_assert_uint_eq(log->count, strlen(OVER OTHER_OVER));
    free(log);
}
END_TEST

static const sender callers[] = {{PITCH_HZ + 200, 33, -10},
                                 {PITCH_HZ - 60, 20, 5},
                                 {PITCH_HZ + 35, 30, -6},
                                 {PITCH_HZ + 4, 34, -10}};

START_TEST(an_answer_is_read_from_its_first_mark_as_a_new_sender)
{
    static const char *const overs[] = {"CQ TEST N0CALL", "EA1XYZ", "EA1XYZ 5NN 14", "5NN 05"};
    radio_wave band = {0};
    double now_s = 1;
    for (size_t n = 0; n < COUNT_OF(overs); n++)
        now_s =
            0.2 + add_over(&band, n % 2 ? callers[_i] : (sender){PITCH_HZ, 26, 0}, overs[n], now_s);
    recording audio = hf_receive(&band, 15, &(dice){1});
    logbook *log = logbook_keep(&audio, &morse, usual);
    /* On the very same pitch an answer may pass for one more word. */
    const bool is_apart = fabs(callers[_i].pitch_hz - PITCH_HZ) > 10;
    ck_assert(!is_apart || log->starts == COUNT_OF(overs));
    const size_t spaces = COUNT_OF(overs) - log->starts;
    expect_logged("four overs", log, "CQ TEST N0CALLEA1XYZEA1XYZ 5NN 145NN 05", spaces);
}
END_TEST

START_TEST(a_faint_station_in_the_gaps_does_not_keep_it_from_the_strong_one)
{
    const sender strong = {PITCH_HZ, 26, 0};
    radio_wave band = {0};
    const double end_s = add_over(&band, strong, "CQ TEST N0CALL", 1);
    add_over(&band, (sender){1200, 20, -20}, OTHER_OVER, end_s + 0.5);
    add_over(&band, strong, "EA1XYZ 5NN", end_s + 6);
    recording audio = hf_receive(&band, 25, &(dice){1});
    logbook *log = logbook_keep(&audio, &morse, usual);
    ck_assert_uint_eq(logbook_errors(log, "CQ TEST N0CALLEA1XYZ 5NN", PITCH_HZ), 0);
    free(log);
}
END_TEST

START_TEST(a_louder_teleprinter_or_carrier_is_passed_over)
{
    dice rng = {1};
    radio_wave band = {0};
    add_over(&band, (sender){PITCH_HZ, 22, 0}, OVER " " OVER, 1);
    const test_station station = test_station_preset("ham");
    char *traffic = random_traffic(_i ? 1 : 300, &rng);
    radio_wave teleprinter = test_station_send(&station, traffic, &rng);
    hf_join(&band, &teleprinter, 0, 10);
    recording audio = hf_receive(&band, 10, &rng);
    if (_i)
        hf_add_carrier(&audio, 1500, 20);
    char text[MAX_TEXT];
    receive_morse(&audio, text);
    ck_assert_msg(strstr(text, "DIPOLE K " OVER), "%s", text);
    free(traffic);
}
END_TEST

START_TEST(any_code_reads_morse_and_teleprinters_in_turn)
{
    dice rng = {1};
    const test_station station = test_station_preset("ham");
    radio_wave band = {0};
    radio_wave teleprinter = test_station_send(&station, "RYRY THE QUICK BROWN FOX ", &rng);
    hf_join(&band, &teleprinter, 0.5, 0);
    const double end_s =
        add_over(&band, (sender){_i ? 2125 : PITCH_HZ, 22, 0}, OVER, hf_seconds(&band) + 1);
    teleprinter = test_station_send(&station, " JUMPS OVER THE LAZY DOG", &rng);
    hf_join(&band, &teleprinter, end_s + 1, 0);
    recording audio = hf_receive(&band, 10, &rng);
    expect_logged("three overs", logbook_keep(&audio, &anything, usual),
                  "RYRY THE QUICK BROWN FOX " OVER " JUMPS OVER THE LAZY DOG", 0);
}
END_TEST

START_TEST(it_is_found_on_either_side_of_stereo)
{
    dice rng = {1};
    radio_wave band = {0};
    add_over(&band, (sender){PITCH_HZ, 22, 0}, OVER, 1);
    recording noise = hf_noise(band.rate_hz, hf_seconds(&band), -5, &rng);
    recording heard = hf_receive(&band, -5, &rng);
    noise.count = heard.count = min_size(noise.count, heard.count);
    recording audio = _i ? hf_interleave(&noise, &heard) : hf_interleave(&heard, &noise);
    rtty_receiver_config config = usual;
    config.channels = 2;
    expect_logged("stereo", logbook_keep(&audio, &morse, config), OVER, 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, it_stays_with_a_station_whoever_starts_beside_it, 0,
                        COUNT_OF(neighbours));
    tcase_add_test(tests, a_told_pitch_holds_against_a_louder_station_that_came_first);
    tcase_add_test(tests, the_tape_keyer_holds_a_told_pitch_too);
    tcase_add_loop_test(tests, with_all_each_station_is_read, 0, 2);
    tcase_add_loop_test(tests, an_answer_is_read_from_its_first_mark_as_a_new_sender, 0,
                        COUNT_OF(callers));
    tcase_add_test(tests, a_faint_station_in_the_gaps_does_not_keep_it_from_the_strong_one);
    tcase_add_loop_test(tests, a_louder_teleprinter_or_carrier_is_passed_over, 0, 2);
    tcase_add_loop_test(tests, any_code_reads_morse_and_teleprinters_in_turn, 0, 2);
    tcase_add_loop_test(tests, it_is_found_on_either_side_of_stereo, 0, 2);
}
