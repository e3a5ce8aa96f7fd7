#include "cli/options/iq.h"

#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "cli/messages.h"

typedef enum { SIDEBAND_UPPER, SIDEBAND_LOWER } sideband;

typedef struct {
    bool iq, swap;
    double centre_hz, dial_hz;
    sideband sideband;
} iq_values;

static bool parse_radio_hz(const char *name, const char *text, double low_hz, double *hz,
                           rtty_error *error)
{
    char *unit = NULL;
    const double number = strtod(text, &unit);
    const bool has_number = unit != text;
    const double scale = *unit == 'M' ? 1e6 : *unit == 'k' || *unit == 'K' ? 1e3 : 1;
    unit += scale != 1;
    if (!has_number || !isfinite(number) || (*unit && strcmp(unit, "Hz") != 0))
        return refuse(error, "--%s cannot be '%.60s': use Hz, or a form like 14085.3k or 14.08M",
                      name, text);
    if (number * scale < low_hz || number * scale > MAX_RADIO_HZ)
        return refuse(error, "--%s %.60s is out of range: use %gM to %gM", name, text, low_hz / 1e6,
                      MAX_RADIO_HZ / 1e6);
    *hz = number * scale;
    return true;
}

static bool parse_centre(const char *text, void *field, rtty_error *error)
{
    return parse_radio_hz("centre", text, 0, field, error);
}

static bool parse_dial(const char *text, void *field, rtty_error *error)
{
    return parse_radio_hz("dial", text, 0, field, error);
}

/* With no centre known, the lower half of the band lies below zero. */
static bool parse_frequency(const char *text, void *field, rtty_error *error)
{
    return parse_radio_hz("frequency", text, -MAX_IQ_RATE_HZ / 2.0, field, error);
}

typedef struct {
    double hz;
} frequency_values;

static const iq_values iq_defaults = {0};
static const frequency_values frequency_defaults = {0};

static const option iq_table[] = {
    {"iq", NULL, "the two channels are I and Q (default: if the name or metadata says so)",
     FLAG_IN(iq_values, iq)},
    {"swap-iq", NULL, "the spectrum of the I/Q is mirrored", FLAG_IN(iq_values, swap)},
    {"centre", "HZ", "the radio frequency of the middle of the I/Q, as 14080k or 14.08M",
     CUSTOM_IN(iq_values, centre_hz, parse_centre)},
    {"dial", "HZ", "the radio frequency of the receiver that gives the audio",
     CUSTOM_IN(iq_values, dial_hz, parse_dial)},
    {"sideband", "usb|lsb", "the sideband of the receiver that gives the audio (default usb)",
     CHOICE_IN(iq_values, sideband)},
};

static const option frequency_table[] = {
    {"frequency", "HZ", "take the signal whose mark or middle is on this radio frequency",
     CUSTOM_IN(frequency_values, hz, parse_frequency)},
};

const option_group iq_options = OPTION_GROUP("Radio frequencies", iq_table, iq_defaults);
const option_group frequency_options =
    OPTION_GROUP("Radio frequencies", frequency_table, frequency_defaults);

bool complete_iq_spec(const invocation *call, audio_spec *spec, rtty_error *error)
{
    const iq_values *values = values_of(call, &iq_options);
    if (!values)
        return !raw_is_iq(spec->raw) ||
               refuse(error, "%s takes audio, not I/Q: use --raw u8, s16, s24, s32 or f32",
                      command_of(call)->name);

    const char *audio_option =
        first_typed(call, (const char *[]){"mark", "space", "channel", "diversity", NULL});
    if (audio_option && values->iq && was_typed(call, "iq"))
        return refuse(error,
                      "--%s is for audio: leave out that or --iq; in I/Q, --frequency "
                      "names a signal",
                      audio_option);
    if (audio_option || (!values->iq && origin_of(call, "iq") != ORIGIN_DEFAULT))
        spec->iq = IQ_NEVER;
    else
        spec->iq = values->iq ? IQ_ALWAYS : IQ_IF_SAID;
    spec->swaps_iq = values->swap;
    spec->has_own_centre = was_typed(call, "centre");
    return true;
}

static bool scale_of_iq(const invocation *call, const audio_source_info *audio, radio_scale *scale,
                        rtty_error *error)
{
    const iq_values *values = values_of(call, &iq_options);
    const char *wrong_option = first_typed(call, (const char *[]){"dial", "sideband", NULL});
    if (wrong_option)
        return refuse(error, "%.300s is I/Q, and --%s is for audio: use --centre or --swap-iq",
                      audio->name, wrong_option);
    const bool is_told = was_typed(call, "centre") || audio->centre_hz == 0;
    *scale = (radio_scale){.is_known = true,
                           .origin_hz = is_told ? values->centre_hz : audio->centre_hz};
    return true;
}

static bool scale_of_audio(const invocation *call, const audio_source_info *audio,
                           radio_scale *scale, rtty_error *error)
{
    const iq_values *values = values_of(call, &iq_options);
    const bool has_dial = origin_of(call, "dial") != ORIGIN_DEFAULT;
    *scale = (radio_scale){.is_known = has_dial,
                           .is_inverted = has_dial && values->sideband == SIDEBAND_LOWER,
                           .origin_hz = values->dial_hz};
    const char *wrong_option = first_typed(call, (const char *[]){"centre", "swap-iq", NULL});
    if (wrong_option)
        return refuse(error,
                      "%.300s is taken as audio, and --%s is for I/Q: add --iq, or use "
                      "--dial and --sideband",
                      audio->name, wrong_option);
    wrong_option = first_typed(call, (const char *[]){"frequency", "sideband", NULL});
    return scale->is_known || !wrong_option ||
           refuse(error, "%.300s is taken as audio, so --%s needs --dial: add that, or --iq",
                  audio->name, wrong_option);
}

static bool check_frequency_in_band(const audio_source_info *audio, const radio_input *input,
                                    rtty_error *error)
{
    const double high_hz = audio->rate_hz / 2;
    const double low_hz = input->is_iq ? -high_hz : MIN_TONE_HZ;
    if (input->named_hz >= low_hz && input->named_hz < high_hz)
        return true;
    const double ends_hz[] = {radio_hz_of(&input->scale, low_hz),
                              radio_hz_of(&input->scale, high_hz)};
    return refuse(error, "%.300s covers %.1f to %.1f kHz: give a --frequency in that, or check %s",
                  audio->name, fmin(ends_hz[0], ends_hz[1]) / 1e3,
                  fmax(ends_hz[0], ends_hz[1]) / 1e3,
                  input->is_iq ? "--centre and --rate" : "--dial and --sideband");
}

static void note_local_start(const invocation *call, const audio_source_info *audio)
{
    const bool is_shown = !command_option(command_of(call), "timestamps") ||
                          origin_of(call, "timestamps") != ORIGIN_DEFAULT;
    if (is_shown && audio->start_was_local && audio->start_utc_s != 0)
        print_note("%s: taking the time in the name as local time: set TZ if the recorder had "
                   "another zone, or UTC",
                   audio->name);
}

bool radio_input_of(const invocation *call, const audio_source_info *audio, radio_input *input,
                    rtty_error *error)
{
    *input = (radio_input){.is_iq = audio->is_iq, .start_utc_s = audio->start_utc_s};
    if (!(audio->is_iq ? scale_of_iq : scale_of_audio)(call, audio, &input->scale, error))
        return false;
    note_local_start(call, audio);
    const char *tone = first_typed(call, (const char *[]){"mark", "space", NULL});
    if (tone && was_typed(call, "frequency"))
        return refuse(error, "--frequency and --%s both place the signal: leave one out", tone);
    input->is_named =
        input->scale.is_known && !tone && origin_of(call, "frequency") != ORIGIN_DEFAULT;
    if (!input->is_named)
        return true;
    const frequency_values *named = values_of(call, &frequency_options);
    input->named_hz = tone_hz_of(&input->scale, named->hz);
    return check_frequency_in_band(audio, input, error);
}

rtty_signal signal_in(const radio_input *input, const rtty_signal *told)
{
    rtty_signal signal = *told;
    if (input->is_iq) {
        signal.mark_hz = signal.space_hz = 0;
    } else if (input->is_named) {
        /* The shift is dropped: it would put space above mark, and space may be on either side. */
        signal.mark_hz = input->named_hz;
        signal.space_hz = signal.shift_hz = 0;
    }
    return signal;
}
