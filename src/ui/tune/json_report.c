#include "ui/tune/json_report.h"

#include "base/numbers.h"
#include "code/signal.h"
#include "rx/modes.h"
#include "sys/clock.h"
#include "ui/json.h"
#include "ui/tune/advice.h"
#include "ui/tune/report.h"

static void print_advice(FILE *out, const char *name, advice said)
{
    if (*said.text)
        json_print_text_field(out, name, said.text);
}

static void print_frequency(FILE *out, const radio_scale *scale, double tone_hz)
{
    if (scale->is_known)
        json_print_field(out, "frequency", radio_hz_of(scale, tone_hz), 1);
}

static void print_framing(FILE *out, const rtty_signal *signal)
{
    static const char *const parities[] = {"none", "even", "odd", "mark", "space"};
    json_print_text_field(out, "mode", mode_framing_name(mode_of(signal)));
    if (!mode_of(signal)->has_start_and_stop)
        return;
    json_print_field(out, "stop", signal->stop_units, 2);
    json_print_field(out, "bits", signal_data_bits(signal), 0);
    json_print_text_field(out, "parity", parities[signal->parity]);
}

static void print_signal(FILE *out, const findings *found, const radio_scale *scale,
                         const heard_signal *heard)
{
    const rtty_signal signal = roll_measures(heard);
    fputs("{\"start\":", out);
    json_print_number(out, heard->spans[0].from_s, 2);
    json_print_field(out, "end", heard->spans[heard->span_count - 1].to_s, 2);
    json_print_field(out, "characters", (double)heard->characters, 0);
    print_frequency(out, scale, signal.mark_hz);
    json_print_field(out, "mark", signal.mark_hz, 1);
    json_print_field(out, "space", signal.space_hz, 1);
    json_print_field(out, "shift", signal.shift_hz, 1);
    json_print_field(out, "baud", signal.baud, 2);
    print_framing(out, &signal);
    keying_reading keying;
    if (keying_read(&heard->keying, &keying)) {
        json_print_field(out, "bias", tenths(keying.bias_percent), 1);
        json_print_field(out, "balance", tenths(keying.balance_db), 1);
    }
    json_print_field(out, "snr", tenths(heard->snr_db), 1);
    const signal_width width =
        lines_width(&found->spectra.whole, signal.mark_hz, signal.space_hz, signal.baud);
    json_print_field(out, "bandwidth", width.hz, 0);
    json_print_field(out, "bandwidth_down", width.down_db, 0);
    print_advice(out, "tuning", report_tuning(found, heard));
    json_print_text_field(out, "text", heard->text);
    fputc('}', out);
}

static void print_tone(FILE *out, const findings *found, const radio_scale *scale)
{
    steady_tone tone;
    if (!report_steady_tone(found, &tone))
        return;
    fputs(",\"tone\":{\"hz\":", out);
    json_print_number(out, tone.hz, 1);
    print_frequency(out, scale, tone.hz);
    json_print_field(out, "dbfs", tenths(tone.level_db), 1);
    print_advice(out, "tuning", advise_on_steady_tone(found, tone.hz));
    fputc('}', out);
}

/* Prints only the longest stretch of Morse. */
static void print_morse(FILE *out, const findings *found, const radio_scale *scale)
{
    if (found->morse_count == 0)
        return;
    const stretch *morse = found->morse_stretches;
    for (size_t i = 1; i < found->morse_count; i++)
        if (stretch_length_s(&found->morse_stretches[i]) > stretch_length_s(morse))
            morse = &found->morse_stretches[i];
    fputs(",\"morse\":{\"start\":", out);
    json_print_number(out, morse->from_s, 2);
    json_print_field(out, "end", morse->to_s, 2);
    print_frequency(out, scale, morse->signal.mark_hz);
    json_print_field(out, "pitch", morse->signal.mark_hz, 0);
    json_print_field(out, "wpm", morse->wpm, 0);
    fputc('}', out);
}

void print_tune_json(FILE *out, const findings *found, const radio_scale *scale, const char *file,
                     double start_utc_s)
{
    fputs("{\"file\":", out);
    json_print_string(out, file);
    if (start_utc_s != 0)
        json_print_text_field(out, "utc", utc_stamp_of(start_utc_s).text);
    if (scale->is_known)
        json_print_field(out, found->is_iq ? "centre" : "dial", scale->origin_hz, 1);
    if (found->is_iq)
        json_print_field(out, "span", found->top_hz - found->bottom_hz, 0);
    json_print_field(out, "length", found->audio_s, 2);
    json_print_field(out, "peak", tenths(2 * power_to_db(found->whole.peak)), 1);
    print_advice(out, "level", advise_on_level(found, found->whole));
    print_tone(out, found, scale);
    print_morse(out, found, scale);

    const heard_signal *sorted[ROLL_MAX_SIGNALS];
    report_order(found, sorted);
    fputs(",\"signals\":[", out);
    for (size_t i = 0; i < found->roll.count; i++) {
        fputs(i > 0 ? "," : "", out);
        print_signal(out, found, scale, sorted[i]);
    }
    fputc(']', out);
    if (found->roll.displaced)
        json_print_field(out, "left_out", (double)found->roll.displaced, 0);
    fputs("}\n", out);
}
