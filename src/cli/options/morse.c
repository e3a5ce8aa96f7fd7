#include "cli/options/morse.h"

#include <string.h>

#include "base/limits.h"
#include "cli/options/audio.h"
#include "cli/options/radio.h"

/* Long enough for a transceiver and an amplifier's relays to change over. */
#define PTT_LEAD_S 0.05

typedef struct {
    double pitch_hz;
    double level_db;
    echo_kind print;
} tone_values;

static const morse_style style_defaults = MORSE_STYLE_DEFAULTS;
static const tone_values tone_defaults = {.pitch_hz = 700, .level_db = -6, .print = ECHO_NOTHING};

static const option style_table[] = {
    {"wpm", "N", "speed in words a minute (default 20)",
     NUMBER_IN(morse_style, wpm, MIN_WPM, MAX_WPM)},
    {"weight", "PERCENT", "a dot's share of a dot and its space (default 50)",
     NUMBER_IN(morse_style, weight_percent, 10, 90)},
    {"ratio", "R", "length of a dash in dots (default 3)", NUMBER_IN(morse_style, ratio, 2, 5)},
};

static const option tone_table[] = {
    {"pitch", "HZ", "pitch of the tone (default 700)",
     NUMBER_IN(tone_values, pitch_hz, MIN_TONE_HZ, 20000)},
    {"level", "DB", "the tone's peak level, where full scale is 0 (default -6)",
     NUMBER_IN(tone_values, level_db, -80, 0)},
    {"print", "text|events", "print the keying; there is then sound only if an output is named",
     CHOICE_IN(tone_values, print)},
};

const option_group morse_style_options = OPTION_GROUP("Morse", style_table, style_defaults);
const option_group morse_tone_options = OPTION_GROUP("Morse", tone_table, tone_defaults);

static bool names_an_output(const invocation *call)
{
    const bool device_is_input =
        values_of(call, &audio_in_options) && !operand_count(call) && !was_typed(call, "in-device");
    return was_typed(call, "output") || was_typed(call, "out-device") ||
           (was_typed(call, "device") && !device_is_input);
}

/* Also checks that the pitch fits the sample rate, before the output file is opened and emptied. */
static bool plan_audio(const invocation *call, unsigned rate_hz, morse_plan *plan,
                       rtty_error *error)
{
    if (!audio_out_spec(call, &plan->audio, error))
        return false;
    if (plan->print != ECHO_NOTHING && plan->audio.path && strcmp(plan->audio.path, "-") == 0)
        return refuse(error, "--print and '-o -' both need standard output: give -o a file");
    if (rate_hz)
        plan->audio.rate_hz = rate_hz;
    sounder trial = {.rate_hz = audio_out_rate_hz(&plan->audio)};
    return sounder_tune(&trial, plan->pitch_hz, plan->amplitude, error);
}

static void plan_radio(const invocation *call, double usual_tail_s, morse_plan *plan)
{
    plan->has_ptt = ptt_is_wired(&plan->wiring.ptt);
    plan->has_key_line = plan->wiring.key_line.pin != PIN_NONE;
    plan->live = plan->sounds ? !plan->audio.path : plan->has_key_line;
    plan->lead_s = radio_lead_s(call, plan->has_ptt ? PTT_LEAD_S : 0);
    plan->tail_s = radio_tail_s(call, plan->live ? usual_tail_s : 0);
}

void plan_off_air(const invocation *call, double usual_tail_s, morse_plan *plan)
{
    if (!was_typed(call, "ptt"))
        plan->wiring.ptt = (ptt_wiring){0};
    if (!was_typed(call, "key-line"))
        plan->wiring.key_line = (line_wiring){0};
    plan_radio(call, usual_tail_s, plan);
}

bool plan_morse(const invocation *call, double usual_tail_s, unsigned rate_hz, morse_plan *plan,
                rtty_error *error)
{
    const tone_values *values = values_of(call, &morse_tone_options);
    *plan = (morse_plan){.pitch_hz = values->pitch_hz,
                         .amplitude = db_to_amplitude(values->level_db),
                         .print = values->print};
    const bool named = names_an_output(call);
    const bool line_alone = !named && was_typed(call, "key-line");
    plan->sounds = named || (!line_alone && plan->print == ECHO_NOTHING);
    if (plan->sounds && !plan_audio(call, rate_hz, plan, error))
        return false;

    plan->wiring = radio_wiring(call, plan->sounds ? !plan->audio.path : line_alone);
    plan_radio(call, usual_tail_s, plan);
    return true;
}
