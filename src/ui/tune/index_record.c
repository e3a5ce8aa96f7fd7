#include "ui/tune/index_record.h"

#include "rx/modes.h"
#include "sys/clock.h"
#include "ui/json.h"
#include "ui/tune/advice.h"

void print_index_line(FILE *out, const char *file, const radio_scale *scale, const stretch *heard)
{
    const rtty_signal *signal = &heard->signal;
    char place[64];
    if (scale->is_known)
        snprintf(place, sizeof place, "%.2f kHz", radio_hz_of(scale, signal->mark_hz) / 1e3);
    else if (heard->wpm > 0)
        snprintf(place, sizeof place, "%.0f Hz", signal->mark_hz);
    else
        snprintf(place, sizeof place, "%.0f/%.0f Hz", signal->mark_hz, signal->space_hz);
    fprintf(out, "%s: %s to %s", file, offset_stamp_of(heard->from_s).text,
            offset_stamp_of(heard->to_s).text);
    fprintf(out, "  %-7s %13s  ", mode_word(signal), place);
    if (heard->wpm > 0)
        fprintf(out, "%5.0f wpm", heard->wpm);
    else
        fprintf(out, "%6.1f Bd", signal->baud);
    fprintf(out, " %5.1f dB\n", tenths(heard->snr_db));
}

void print_index_json(FILE *out, const char *file, const radio_scale *scale, const stretch *heard)
{
    const rtty_signal *signal = &heard->signal;
    fputs("{\"file\":", out);
    json_print_string(out, file);
    json_print_field(out, "start", heard->from_s, 1);
    json_print_field(out, "end", heard->to_s, 1);
    json_print_text_field(out, "mode", mode_word(signal));
    if (scale->is_known)
        json_print_field(out, "frequency", radio_hz_of(scale, signal->mark_hz), 1);
    json_print_field(out, "mark", signal->mark_hz, 1);
    if (heard->wpm > 0) {
        json_print_field(out, "wpm", heard->wpm, 0);
    } else {
        json_print_field(out, "space", signal->space_hz, 1);
        json_print_field(out, "baud", signal->baud, 2);
    }
    json_print_field(out, "snr", tenths(heard->snr_db), 1);
    fputs("}\n", out);
}
