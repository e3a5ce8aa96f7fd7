#include "ui/tune/report.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "code/signal.h"
#include "rx/modes.h"

static void print_advice(FILE *out, const char *label, advice said)
{
    if (*said.text)
        fprintf(out, "%-11s%s\n", label, said.text);
}

static void print_keying(FILE *out, const keying_meter *meter)
{
    keying_reading keying;
    if (!keying_read(meter, &keying))
        return;
    fprintf(out, "bias       %+.1f %% marking\n", tenths(keying.bias_percent));
    fprintf(out, "balance    %+.1f dB space over mark\n", tenths(keying.balance_db));
}

static void print_frequency(FILE *out, const radio_scale *scale, double tone_hz)
{
    if (scale->is_known)
        fprintf(out, "frequency  %.4f kHz\n", radio_hz_of(scale, tone_hz) / 1e3);
}

advice report_tuning(const findings *found, const heard_signal *heard)
{
    /* Of several signals, only one can have been meant for the wanted tones. */
    if (wants_tones(&found->wanted) && heard != signal_of_interest(found, false))
        return (advice){0};
    const rtty_signal measured = roll_measures(heard);
    return advise_on_tones(found, &measured);
}

static void print_signal(FILE *out, const findings *found, const radio_scale *scale,
                         const heard_signal *heard)
{
    static const char *const parities[] = {"no", "even", "odd", "mark", "space"};
    const rtty_signal measured = roll_measures(heard);
    const rtty_signal *signal = &measured;
    const signal_width width =
        lines_width(&found->spectra.whole, signal->mark_hz, signal->space_hz, signal->baud);
    fprintf(out, "\nsignal     %.1f to %.1f s, %" PRIu64 " characters\n", heard->spans[0].from_s,
            heard->spans[heard->span_count - 1].to_s, heard->characters);
    print_frequency(out, scale, signal->mark_hz);
    fprintf(out, "mark       %.1f Hz\n", signal->mark_hz);
    fprintf(out, "space      %.1f Hz\n", signal->space_hz);
    fprintf(out, "shift      %.1f Hz\n", signal->shift_hz);
    fprintf(out, "speed      %.2f Bd\n", signal->baud);
    const rx_mode *mode = mode_of(signal);
    if (mode->has_start_and_stop)
        fprintf(out, "stop       %.2f units\n", signal->stop_units);
    if (signal_is_five_unit(signal) || !mode->has_start_and_stop)
        fprintf(out, "code       %s\n", mode->has_start_and_stop ? "five-unit" : mode->name);
    else
        fprintf(out, "code       %u-bit ASCII, %s parity\n", signal_data_bits(signal),
                parities[signal->parity]);
    print_keying(out, &heard->keying);
    fprintf(out, "snr        %.1f dB in 3 kHz\n", tenths(heard->snr_db));
    fprintf(out, "bandwidth  %.0f Hz at -%.0f dB\n", width.hz, width.down_db);
    print_advice(out, "tuning", report_tuning(found, heard));
    fprintf(out, "last text  %s\n", heard->text);
}

static int by_mark_tone(const void *a, const void *b)
{
    const double first_hz = (*(const heard_signal *const *)a)->mean.mark_hz;
    const double second_hz = (*(const heard_signal *const *)b)->mean.mark_hz;
    return (first_hz > second_hz) - (first_hz < second_hz);
}

void report_order(const findings *found, const heard_signal *sorted[ROLL_MAX_SIGNALS])
{
    for (size_t i = 0; i < found->roll.count; i++)
        sorted[i] = &found->roll.signals[i];
    qsort(sorted, found->roll.count, sizeof(const heard_signal *), by_mark_tone);
}

static void print_signals(FILE *out, const findings *found, const radio_scale *scale)
{
    const heard_signal *sorted[ROLL_MAX_SIGNALS];
    report_order(found, sorted);
    for (size_t i = 0; i < found->roll.count; i++)
        print_signal(out, found, scale, sorted[i]);
    if (found->roll.displaced)
        fprintf(out, "\nleft out   %" PRIu64 " briefer signals\n", found->roll.displaced);
}

static void print_morse(FILE *out, const stretch *morse, const radio_scale *scale)
{
    fprintf(out, "\nsignal     %.1f to %.1f s\n", morse->from_s, morse->to_s);
    print_frequency(out, scale, morse->signal.mark_hz);
    fprintf(out, "pitch      %.0f Hz\n", morse->signal.mark_hz);
    fprintf(out, "speed      %.0f wpm\n", morse->wpm);
    fputs("code       Morse: read it with rtty-tu decode --code morse\n", out);
}

/*
 * Whether a steady tone belongs to a keyed signal. A slow typist's signal is mostly steady mark,
 * and Morse too has a sharp line at its pitch.
 */
static bool is_keyed(const findings *found, double tone_hz)
{
    const double same_hz = 5;
    const double same_pitch_hz = 20;
    for (size_t i = 0; i < found->roll.count; i++)
        if (fabs(found->roll.signals[i].mean.mark_hz - tone_hz) < same_hz)
            return true;
    for (size_t i = 0; i < found->morse_count; i++)
        if (fabs(found->morse_stretches[i].signal.mark_hz - tone_hz) < same_pitch_hz)
            return true;
    return false;
}

bool report_steady_tone(const findings *found, steady_tone *tone)
{
    return lines_steady_tone(&found->spectra.whole, tone) && !is_keyed(found, tone->hz);
}

void print_tune_report(FILE *out, const findings *found, const radio_scale *scale)
{
    if (found->is_iq)
        fprintf(out, "band       %.3f to %.3f kHz\n", radio_hz_of(scale, found->bottom_hz) / 1e3,
                radio_hz_of(scale, found->top_hz) / 1e3);
    fprintf(out, "length     %.1f s\n", found->audio_s);
    if (found->whole.peak > 0)
        fprintf(out, "peak       %.1f dBFS\n", tenths(2 * power_to_db(found->whole.peak)));
    print_advice(out, "level", advise_on_level(found, found->whole));
    steady_tone tone;
    if (report_steady_tone(found, &tone)) {
        fprintf(out, "\ntone       %.1f Hz, steady at %.1f dBFS\n", tone.hz, tenths(tone.level_db));
        print_frequency(out, scale, tone.hz);
        print_advice(out, "tuning", advise_on_steady_tone(found, tone.hz));
    } else if (found->roll.count == 0 && found->morse_count == 0) {
        fputs("\nno teleprinter signal and no steady tone\n", out);
    }
    print_signals(out, found, scale);
    for (size_t i = 0; i < found->morse_count; i++)
        print_morse(out, &found->morse_stretches[i], scale);
}
