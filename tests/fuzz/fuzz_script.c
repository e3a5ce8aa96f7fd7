/* A paddle script, and the keyer that its steps drive. */
#include "cw/keyer/keyer.h"
#include "cw/keyer/script.h"
#include "cw/timing.h"
#include "fuzz/key_check.h"

/*
 * The most that can follow the last step: a dash, two stored dashes and dots, and a letter space.
 */
enum { LONGEST_RUN_OUT_UNITS = 20 };

static void check_saved_form(script_step step)
{
    char line[SCRIPT_MAX_LINE];
    script_format(step, line);
    script_parser parser = {0};
    script_result result = SCRIPT_NO_STEP;
    for (const char *next = line; *next; next++)
        result = script_parse(&parser, (uint8_t)*next, NULL);
    REQUIRE(result == SCRIPT_STEP);
    REQUIRE(parser.step.time_ns == step.time_ns && parser.step.paddles == step.paddles);
}

/* Returns the time of the last step, and lowers `least_wpm` to the slowest speed. */
static int64_t play(const uint8_t *bytes, size_t count, rtty_keyer *keyer, double *least_wpm)
{
    script_parser parser = {0};
    int64_t time_ns = 0;
    for (size_t i = 0; i <= count; i++) {
        rtty_error error = {0};
        const script_result result =
            i < count ? script_parse(&parser, bytes[i], &error) : script_parse_end(&parser, &error);
        if (result == SCRIPT_BAD) {
            require_one_line(&error);
            REQUIRE(strncmp(error.message, "line ", 5) == 0);
            break;
        }
        if (result == SCRIPT_STEP) {
            REQUIRE(parser.step.time_ns >= time_ns);
            time_ns = parser.step.time_ns;
            check_saved_form(parser.step);
            rtty_keyer_set_paddles(keyer, time_ns, parser.step.paddles);
            keyer_set_speed(keyer, time_ns, parser.wpm);
            *least_wpm = parser.wpm ? fmin(*least_wpm, parser.wpm) : *least_wpm;
        }
    }
    return time_ns;
}

/* The length picks the settings, so that every byte of the input is script. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    key_check key = {0};
    rtty_keyer_config config = RTTY_KEYER_CONFIG_DEFAULTS;
    config.mode = (rtty_keyer_mode)(count % (RTTY_KEYER_STRAIGHT + 1));
    config.autospace = count % 2;
    config.weight_percent = 10 + 40 * (double)(count % 3);
    config.wpm = MIN_WPM + (double)(count % 5) * (MAX_WPM - MIN_WPM) / 4;
    config.secondary_memories = count % 11 % 2;
    config.on_key = check_key;
    config.context = &key;
    rtty_keyer *keyer = rtty_keyer_create(&config, NULL);
    REQUIRE(keyer);

    double least_wpm = config.wpm;
    const int64_t end_ns = play(bytes, count, keyer, &least_wpm);
    rtty_keyer_set_paddles(keyer, end_ns, 0);
    rtty_keyer_advance(keyer, end_ns + seconds_to_ns(LONGEST_RUN_OUT_UNITS * 1.2 / least_wpm));
    REQUIRE(rtty_keyer_idle(keyer) && !key.down);
    rtty_keyer_destroy(keyer);
    return 0;
}
