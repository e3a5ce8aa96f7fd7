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
    {"level", "DB", "its peak level, where full scale is 0 (default -6)",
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

/* Tries the tone too, so that no file is emptied for a run that cannot start. */
static bool plan_audio(const invocation *call, unsigned rate_hz, morse_plan *plan,
                       rtty_error *error)
{
    if (!audio_out_spec(call, &plan->audio, error))
        return false;
    if (plan->print != ECHO_NOTHING && plan->audio.path && strcmp(plan->audio.path, "-") == 0)
        return refuse(error, "--print and '-o -' both need standard output: give -o a file");
    if (rate_hz)
        plan->audio.rate_hz = rate_hz;
    sounder trial = {.rate_hz = plan->audio.rate_hz ? plan->audio.rate_hz : DEFAULT_RATE_HZ};
    return sounder_tune(&trial, plan->pitch_hz, plan->amplitude, error);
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
    plan->has_ptt = ptt_is_wired(&plan->wiring.ptt);
    plan->has_key_line = plan->wiring.key_line.pin != PIN_NONE;
    plan->live = plan->sounds ? !plan->audio.path : plan->has_key_line;
    plan->lead_s = radio_lead_s(call, plan->has_ptt ? PTT_LEAD_S : 0);
    plan->tail_s = radio_tail_s(call, plan->live ? usual_tail_s : 0);
    return true;
}

static void add_mixed(void *outlet, int64_t position, float *samples, size_t count)
{
    (void)position;
    mixer_add(outlet, samples, count);
}

static void connect_mixer(morse_output *output, const morse_plan *plan)
{
    morse_air *keying = &output->air;
    output->mixed = (mixer_outlet){.from = plan->mixer, .waits = !keying->never_waits};
    keying->mix = add_mixed;
    keying->context = &output->mixed;
    keying->one_piece = !plan->has_ptt && !plan->has_key_line;
    /* The receiver then sets the pace, and the key line needs notice of its edges. */
    if (audio_source_about(mixer_source(plan->mixer))->is_device && !keying->one_piece)
        keying->cushion_s = fmax(keying->cushion_s, MIXER_CUSHION_S);
}

bool morse_output_open(morse_output *output, const morse_plan *plan, rtty_error *error)
{
    if (plan->mixer)
        connect_mixer(output, plan);
    output->air.lead_s = plan->lead_s;
    output->air.tail_s = plan->tail_s;
    if (plan->sounds || plan->live) {
        output->air.output = air_open(plan->sounds ? &plan->audio : NULL, &plan->wiring, error);
        if (!output->air.output)
            return false;
    }
    return morse_air_start(&output->air, plan->pitch_hz, plan->amplitude, error);
}

void morse_output_key(void *output, int64_t time_ns, bool down)
{
    morse_output *self = output;
    morse_air_key(&self->air, time_ns, down);
    echo_key(&self->echo, time_ns, down);
}

bool morse_output_advance(morse_output *output, int64_t time_ns, rtty_error *error)
{
    return (!output->mixed.from || mixer_poll(output->mixed.from, error)) &&
           morse_air_advance(&output->air, time_ns, error) &&
           echo_advance(&output->echo, time_ns, error);
}

bool morse_output_close(morse_output *output, bool done, rtty_error *error)
{
    if (!done)
        morse_air_abort(&output->air);
    done = done && morse_air_finish(&output->air, error);
    if (output->air.output)
        note_underruns(air_sink(output->air.output));
    done = air_close(output->air.output, done ? error : NULL) && done;
    done = echo_advance(&output->echo, NEVER_NS, done ? error : NULL) && done;
    echo_close(&output->echo);
    return done;
}
