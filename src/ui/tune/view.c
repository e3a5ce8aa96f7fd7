#include "ui/tune/view.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/error.h"
#include "base/numbers.h"
#include "code/utf8.h"
#include "measure/scope.h"
#include "rx/modes.h"
#include "ui/term/keys.h"
#include "ui/term/screen.h"
#include "ui/tune/advice.h"
#include "ui/tune/axis.h"

enum { MIN_COLUMNS = 60, MIN_LINES = 18, SCOPE_LINES = 11, SCOPE_COLUMNS = 2 * SCOPE_LINES };
enum { READINGS_COLUMN = SCOPE_COLUMNS + 3, LABEL_WIDTH = 8, METER_CELLS = 20 };
/* A Braille character is a grid of dots, two across and four down. */
enum { BRAILLE = 0x2800, DOTS_ACROSS = 2, DOTS_DOWN = 4, LOWEST_EIGHTH_BLOCK = 0x2581 };
/* Room for "|144800.5" and a gap. */
enum { RADIO_TICK_COLUMNS = 10 };
enum { FLYBACK_SAMPLES = 4 };
/* A pause in typing this long shows the idle mark as a steady tone. */
#define IDLE_S 3.0
#define MORSE_IDLE_S 5.0 /* IDLE_S, plus two seconds for the delay in reading Morse */
#define MIN_RANGE_DB 25.0
#define MAX_RANGE_DB 50.0
#define METER_RANGE_DB 60.0

bool tune_view_open(rtty_error *error)
{
    if (!screen_open(error))
        return false;
    /* Standard input may be the audio, so Ctrl-C must stay a signal and curses must not read. */
    noraw();
    cbreak();
    typeahead(-1);
    curs_set(0);
    return true;
}

bool tune_view_is_dismissed(void)
{
    const uint32_t key = isatty(STDIN_FILENO) ? screen_key() : TERM_KEY_NONE;
    return key == 'q' || key == 'Q' || key == TERM_KEY_ESCAPE;
}

void tune_view_close(void)
{
    screen_close();
}

static void put_symbol(int y, int x, unsigned symbol, char plain)
{
    const wchar_t wide[] = {MB_CUR_MAX > 1 ? (wchar_t)symbol : (wchar_t)plain, 0};
    mvaddwstr(y, x, wide);
}

/* Text that stops at the edge of the screen. */
static void put_text(int y, int x, const char *text)
{
    mvinsstr(y, x, text);
}

static int column_of(const findings *found, double hz)
{
    return (int)clamp(axis_share(found, hz) * COLS, 0, COLS - 1);
}

static bool covers(const findings *found, const rtty_signal *signal, int x)
{
    return x == column_of(found, signal->mark_hz) || x == column_of(found, signal->space_hz);
}

static short bar_colour(const findings *found, int x)
{
    for (size_t i = 0; i < found->roll.count; i++)
        if (found->roll.signals[i].on_air && covers(found, &found->roll.signals[i].latest, x))
            return COLOR_GREEN;
    return COLOR_BLUE;
}

static void draw_spectrum(const findings *found, int top, int height)
{
    const power_spectrum *recent = &found->spectra.recent;
    const double top_db = power_to_db(lines_peak(recent, found->bottom_hz, found->top_hz));
    const double bottom_db = fmax(power_to_db(lines_floor(recent, found->bottom_hz, found->top_hz)),
                                  top_db - MAX_RANGE_DB);
    const double range_db = fmax(top_db - bottom_db, MIN_RANGE_DB);
    const double column_hz = (found->top_hz - found->bottom_hz) / COLS;
    for (int x = 0; x < COLS; x++) {
        const double hz = found->bottom_hz + x * column_hz;
        const double db = power_to_db(lines_peak(recent, hz, hz + column_hz));
        int eighths = (int)lround(8 * height * clamp((db - bottom_db) / range_db, 0, 1));
        screen_set_attributes(screen_colour(bar_colour(found, x)));
        for (int y = top + height - 1; eighths > 0; y--, eighths -= 8)
            put_symbol(y, x, LOWEST_EIGHTH_BLOCK - 1 + (unsigned)(eighths < 8 ? eighths : 8),
                       eighths < 4 ? '.' : '#');
    }
}

static void mark_tones(const findings *found, const rtty_signal *signal, int y, const char *letters)
{
    mvaddch(y, column_of(found, signal->space_hz), (chtype)letters[1]);
    mvaddch(y, column_of(found, signal->mark_hz), (chtype)letters[0]);
}

static void draw_ticks(const findings *found, const radio_scale *scale, int y)
{
    const double column_hz = (found->top_hz - found->bottom_hz) / COLS;
    const double step_hz =
        scale->is_known ? round_step(RADIO_TICK_COLUMNS * column_hz) : 500 * ceil(column_hz / 70);
    mvaddstr(y, 0, axis_unit(scale));
    axis_tick tick;
    for (int i = 0; axis_tick_at(found, scale, step_hz, i, &tick); i++) {
        const int x = column_of(found, tick.tone_hz);
        if (x > (int)strlen(axis_unit(scale)) && x + 1 + (int)strlen(tick.text) < COLS)
            mvprintw(y, x, "|%s", tick.text);
    }
}

/* The wanted tones point down from above the spectrum; the heard ones are lettered below it. */
static void draw_scale(const findings *found, const radio_scale *scale, int wanted_y, int y)
{
    screen_set_attributes(A_NORMAL);
    draw_ticks(found, scale, y + 1);
    screen_set_attributes(screen_colour(COLOR_YELLOW));
    if (wants_tones(&found->wanted))
        mark_tones(found, &found->wanted, wanted_y, "vv");
    screen_set_attributes(screen_colour(COLOR_GREEN) | A_BOLD);
    for (size_t i = 0; i < found->roll.count; i++)
        if (found->roll.signals[i].on_air)
            mark_tones(found, &found->roll.signals[i].latest, y, "MS");
}

static void draw_scope(const findings *found, const rtty_signal *tones, int top)
{
    static const uint8_t dot_bits[DOTS_DOWN][DOTS_ACROSS] = {{1, 8}, {2, 16}, {4, 32}, {64, 128}};
    const float reach = (SCOPE_LINES * DOTS_DOWN - 1) / 2.0F;
    uint8_t cells[SCOPE_LINES][SCOPE_COLUMNS] = {0};
    scope_trace trace;
    scope_draw(&trace, found->audio, tones->mark_hz - found->audio_dial_hz,
               tones->space_hz - found->audio_dial_hz);
    /* As on a phosphor, the spot shows only where it dwells, so the path between tones fades. */
    uint16_t dwell[SCOPE_LINES * DOTS_DOWN][SCOPE_COLUMNS * DOTS_ACROSS] = {0};
    for (int i = 0; i < SCOPE_POINTS; i++) {
        const long x = lroundf(reach * (1 + trace.x[i]));
        const long y = lroundf(reach * (1 - trace.y[i]));
        if (++dwell[y][x] > FLYBACK_SAMPLES)
            cells[y / DOTS_DOWN][x / DOTS_ACROSS] |= dot_bits[y % DOTS_DOWN][x % DOTS_ACROSS];
    }
    screen_set_attributes(screen_colour(COLOR_GREEN));
    for (int y = 0; y < SCOPE_LINES; y++)
        for (int x = 0; x < SCOPE_COLUMNS; x++)
            if (cells[y][x])
                put_symbol(top + y, 1 + x, BRAILLE + cells[y][x], '*');
}

static void put_reading(int y, const char *label, const char *format, ...) PRINTF_LIKE(3);

static void put_reading(int y, const char *label, const char *format, ...)
{
    char text[128];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    screen_set_attributes(A_NORMAL);
    mvaddstr(y, READINGS_COLUMN, label);
    screen_set_attributes(A_BOLD);
    put_text(y, READINGS_COLUMN + LABEL_WIDTH, text);
}

static void draw_level(int y, audio_level level)
{
    const double db = fmax(2 * power_to_db(level.peak), -99);
    char bar[METER_CELLS + 1] = "";
    for (int cell = 0; cell < METER_CELLS; cell++)
        bar[cell] = db > METER_RANGE_DB * (cell - METER_CELLS) / METER_CELLS ? '=' : '.';
    put_reading(y, "level", "%s %.0f dBFS", bar, db);
}

static void put_tone(int y, const char *label, const radio_scale *scale, double tone_hz,
                     const char *remark)
{
    if (scale->is_known)
        put_reading(y, label, "%.4f kHz%s", radio_hz_of(scale, tone_hz) / 1e3, remark);
    else
        put_reading(y, label, "%.1f Hz%s", tone_hz, remark);
}

static advice draw_signal(int y, const findings *found, const radio_scale *scale,
                          const heard_signal *heard)
{
    const rtty_signal *signal = &heard->latest;
    put_tone(y++, "mark", scale, signal->mark_hz, "");
    put_tone(y++, "space", scale, signal->space_hz, "");
    put_reading(y++, "shift", "%.1f Hz", fabs(signal->space_hz - signal->mark_hz));
    const rtty_signal timing = roll_measures(heard);
    if (!mode_of(&timing)->has_start_and_stop)
        put_reading(y++, "speed", "%.2f Bd, %s", timing.baud, mode_of(&timing)->name);
    else
        put_reading(y++, "speed", "%.2f Bd, %.2f stop", timing.baud, timing.stop_units);
    put_reading(y++, "snr", "%.0f dB", heard->latest_snr_db);
    keying_reading keying;
    if (keying_read(&heard->keying, &keying))
        put_reading(y, "keying", "bias %+.0f %%, balance %+.1f dB",
                    round(keying.bias_percent) + 0.0, tenths(keying.balance_db));
    const char *text = heard->text;
    while ((int)strlen(text) > COLS - READINGS_COLUMN - LABEL_WIDTH ||
           utf8_is_continuation((unsigned char)*text))
        text++;
    put_reading(y + 1, "text", "%s", text);
    return advise_on_tones(found, signal);
}

static advice draw_readings(int y, const findings *found, const radio_scale *scale,
                            const heard_signal *heard)
{
    steady_tone tone;
    const bool busy = heard && found->audio_s - heard->spans[heard->span_count - 1].to_s < IDLE_S;
    const stretch *morse = &found->morse;
    if (!busy && morse->wpm > 0 && found->audio_s - morse->to_s < MORSE_IDLE_S) {
        put_reading(y, "signal", "Morse, %.0f wpm at %.0f Hz", morse->wpm, morse->signal.mark_hz);
        return (advice){0};
    }
    if (!busy && lines_steady_tone(&found->spectra.recent, &tone)) {
        put_tone(y, "tone", scale, tone.hz, ", steady");
        return advise_on_steady_tone(found, tone.hz);
    }
    if (heard)
        return draw_signal(y, found, scale, heard);
    put_reading(y, "signal", "none");
    return (advice){0};
}

static void draw_advice(int y, advice said)
{
    static const short colours[] = {COLOR_GREEN, COLOR_YELLOW, COLOR_RED};
    screen_set_attributes(screen_colour(colours[said.grade]) | A_BOLD);
    put_text(y, 0, said.text);
}

static void draw_panels(const findings *found, const radio_scale *scale)
{
    const heard_signal *heard = signal_of_interest(found, true);
    const int lower = LINES - SCOPE_LINES - 1;
    draw_spectrum(found, 1, lower - 3);
    draw_scale(found, scale, 0, lower - 2);
    if (wants_tones(&found->wanted) || heard)
        draw_scope(found, wants_tones(&found->wanted) ? &found->wanted : &heard->latest, lower);
    draw_level(lower + 1, found->recent);
    const advice on_tones = draw_readings(lower + 3, found, scale, heard);
    const advice on_level = advise_on_level(found, found->recent);
    draw_advice(LINES - 1, on_level.grade > ADVICE_FINE && on_level.grade >= on_tones.grade
                               ? on_level
                               : on_tones);
}

void tune_view_draw(const findings *found, const radio_scale *scale)
{
    erase();
    screen_set_attributes(A_NORMAL);
    if (COLS < MIN_COLUMNS || LINES < MIN_LINES)
        mvprintw(0, 0, "Enlarge the window to %d by %d", MIN_COLUMNS, MIN_LINES);
    else
        draw_panels(found, scale);
    refresh();
}
