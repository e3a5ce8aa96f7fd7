#include <inttypes.h>

#include "cli/messages.h"
#include "cli/options/audio.h"
#include "cli/options/radio.h"
#include "cli/options/receiver.h"
#include "cli/options/signal.h"
#include "cli/options/transmitter.h"
#include "code/signal.h"
#include "station/repeater.h"
#include "sys/interrupt.h"

static const double READ_WAIT_S = 0.05;

typedef struct {
    rtty_signal to;
} repeat_values;

static bool parse_to(const char *text, void *field, rtty_error *error)
{
    *(rtty_signal *)field = (rtty_signal)RTTY_SIGNAL_DEFAULTS;
    return rtty_signal_preset(field, text, error);
}

static const repeat_values defaults = {RTTY_SIGNAL_DEFAULTS};

static const option table[] = {
    {"to", "wide|ham|ham75|weather|tdd|type20:N",
     "send with this preset's tones and speed (default: those that come in)",
     CUSTOM_IN(repeat_values, to, parse_to)},
};

static const option_group repeat_options = OPTION_GROUP("Repeater", table, defaults);

static bool report(const repeater_counts *counts, rtty_error *error)
{
    if (counts->passed == 0)
        print_note("no signal was found, so nothing was repeated");
    else
        print_status("repeated %" PRIu64 " characters", counts->passed);
    if (interrupted() || (counts->dropped == 0 && counts->cut == 0))
        return true;
    return failure(error,
                   "not all was repeated: the buffer lost %" PRIu64 " characters, and "
                   "--tx-limit ended %" PRIu64 " transmissions",
                   counts->dropped, counts->cut);
}

static bool relay(audio_source *source, repeater *regenerator, rtty_error *error)
{
    audio_block block;
    audio_status status;
    while ((status = audio_source_read(source, READ_WAIT_S, &block, error)) == AUDIO_MORE)
        if (!repeater_push(regenerator, block.frames, block.count, error))
            return false;
    return status == AUDIO_END && repeater_finish(regenerator, error) &&
           report(repeater_counts_of(regenerator), error);
}

/* Call this before the output is opened, since opening it empties an existing file. */
static bool check_tones_fit(const invocation *call, const audio_source *source,
                            const repeater_config *config, rtty_error *error)
{
    audio_spec out;
    return audio_out_spec(call, &out, error) &&
           signal_check(&config->from, audio_source_about(source)->rate_hz, error) &&
           signal_check(config->to.baud > 0 ? &config->to : &config->from, audio_out_rate_hz(&out),
                        error);
}

static bool run(const invocation *call, rtty_error *error)
{
    const repeat_values *values = values_of(call, &repeat_options);
    repeater_config config = {
        .to = values->to, .transmitter = transmitter_config_of(call), .on_note = print_radio_note};
    if (!signal_to_receive(call, &config.from, error) || !check_receiver_options(call, error))
        return false;
    /* With --code any, the repeater sends whichever code it finds. */
    if (!signal_is_any(&config.from) && !signal_check_sendable(&config.from, error))
        return false;
    audio_source *source = open_audio_in(call, operands_of(call)[0], error);
    air *output =
        source && check_tones_fit(call, source, &config, error) ? open_air(call, error) : NULL;
    repeater *regenerator = NULL;
    if (output) {
        const audio_source_info *input = audio_source_about(source);
        config.receiver = receiver_config_of(call, input);
        config.input_can_wait = !input->is_device && !(input->is_live && air_is_live(output));
        regenerator = repeater_create(&config, output, error);
    }
    const bool relayed = regenerator && relay(source, regenerator, error);
    if (output && !relayed)
        air_abort(output, NULL);
    const bool closed = air_close(output, relayed ? error : NULL);
    repeater_destroy(regenerator);
    close_audio_in(source);
    return relayed && closed;
}

const command repeat_command = {
    .name = "repeat",
    .operands = "[FILE]",
    .summary = "regenerate a weak signal and send it on",
    .description = "A regenerative repeater: copies a signal and sends its codes again with fresh "
                   "timing, on the same or other tones. It transmits only while there is a signal. "
                   "The signal options describe what comes in.",
    .groups = {&repeat_options, &signal_options, &audio_options, &audio_in_options,
               &audio_out_options, &receiver_options, &classic_options, &tone_options,
               &radio_options},
    .main_options = {"preset", "to", "output", "in-device", "out-device", "ptt"},
    .examples = {{"clean up a recording", "rtty-tu repeat --preset ham weak.wav -o clean.wav"},
                 {"relay one radio to another",
                  "rtty-tu repeat --to wide --in-device CODEC --out-device PnP --ptt rigctld"}},
    .run = run,
};
