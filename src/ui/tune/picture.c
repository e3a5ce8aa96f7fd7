#include "ui/tune/picture.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "ui/canvas.h"
#include "ui/tune/axis.h"
#include "ui/tune/label_layout.h"

enum {
    LEFT = 72,
    RADIO_LEFT = 120, /* room for a radio frequency */
    TOP = 16,
    PLOT_WIDTH = 900,
    PLOT_HEIGHT = 540,
    RIGHT = 28,
    BOTTOM = 30,
    TICK = 4
};
enum { MAX_TICKS = 9, MIN_MARGIN = 3 };
/* The colours span from the noise floor to the strongest signal, but within these ranges. */
#define MIN_RANGE_DB 20.0
#define MAX_RANGE_DB 60.0

static const colour paper = {16, 16, 24};
static const colour scale_ink = {200, 200, 210};
static const colour marker_ink = {110, 255, 170};

static colour heat(double share)
{
    static const colour ramp[] = {
        {4, 4, 24}, {50, 20, 110}, {170, 50, 110}, {245, 135, 50}, {255, 250, 190}};
    const size_t last = COUNT_OF(ramp) - 1;
    const double place = clamp(share, 0, 0.999) * (double)last;
    const colour *low = &ramp[(size_t)place];
    const double rest = place - floor(place);
    return (colour){(uint8_t)(low[0].red + rest * (low[1].red - low[0].red)),
                    (uint8_t)(low[0].green + rest * (low[1].green - low[0].green)),
                    (uint8_t)(low[0].blue + rest * (low[1].blue - low[0].blue))};
}

static int left_of(const canvas *picture)
{
    return picture->width - RIGHT - PLOT_WIDTH;
}

static int x_of(const canvas *picture, const findings *found, double time_s)
{
    return left_of(picture) +
           (int)lround(clamp(time_s / fmax(found->audio_s, 1e-3), 0, 1) * (PLOT_WIDTH - 1));
}

static int y_of(const findings *found, double hz)
{
    return TOP + (int)lround((1 - axis_share(found, hz)) * (PLOT_HEIGHT - 1));
}

static void draw_spectrogram(canvas *picture, const findings *found)
{
    double top_db = -INFINITY;
    double floor_db = 0;
    for (int x = 0; x < PLOT_WIDTH; x++) {
        const power_spectrum column = panorama_column(&found->spectra, (x + 0.5) / PLOT_WIDTH);
        top_db = fmax(top_db, power_to_db(lines_peak(&column, found->bottom_hz, found->top_hz)));
        floor_db += power_to_db(lines_floor(&column, found->bottom_hz, found->top_hz)) / PLOT_WIDTH;
    }
    const double bottom_db = fmax(floor_db, top_db - MAX_RANGE_DB);
    const double range_db = fmax(top_db - bottom_db, MIN_RANGE_DB);
    const double row_hz = (found->top_hz - found->bottom_hz) / PLOT_HEIGHT;
    for (int x = 0; x < PLOT_WIDTH; x++) {
        const power_spectrum column = panorama_column(&found->spectra, (x + 0.5) / PLOT_WIDTH);
        for (int y = 0; y < PLOT_HEIGHT; y++) {
            const double hz = found->top_hz - (y + 0.5) * row_hz;
            const double db = power_to_db(lines_peak(&column, hz - row_hz / 2, hz + row_hz / 2));
            canvas_fill(picture, left_of(picture) + x, TOP + y, 1, 1,
                        heat((db - bottom_db) / range_db));
        }
    }
}

static int text_width(const char *text)
{
    return CANVAS_LETTER_WIDTH * (int)strlen(text);
}

static void draw_scales(canvas *picture, const findings *found, const radio_scale *scale)
{
    char label[32];
    const double step_hz = round_step((found->top_hz - found->bottom_hz) / MAX_TICKS);
    axis_tick tick_mark;
    for (int i = 0; axis_tick_at(found, scale, step_hz, i, &tick_mark); i++) {
        const int y = y_of(found, tick_mark.tone_hz);
        snprintf(label, sizeof label, "%s %s", tick_mark.text, axis_unit(scale));
        canvas_fill(picture, left_of(picture) - TICK, y, TICK, 1, scale_ink);
        canvas_write(picture, left_of(picture) - TICK - 2 - text_width(label),
                     y - CANVAS_LETTER_HEIGHT / 2, label, scale_ink);
    }
    const double hour_s = 3600;
    const bool in_hours = found->audio_s > 2 * hour_s;
    const double unit_s = in_hours ? hour_s : 1;
    const double step = round_step(fmax(found->audio_s / unit_s, 1e-2) / MAX_TICKS);
    for (int tick = 0; tick * step * unit_s <= found->audio_s; tick++) {
        const int x = x_of(picture, found, tick * step * unit_s);
        snprintf(label, sizeof label, "%g %s", tick * step, in_hours ? "h" : "s");
        canvas_fill(picture, x, TOP + PLOT_HEIGHT, 1, TICK, scale_ink);
        canvas_write(picture, x - text_width(label) / 2, TOP + PLOT_HEIGHT + 2 * TICK, label,
                     scale_ink);
    }
}

/* The y coordinate of a frame's upper edge if `side` is 1, or of its lower edge if it is -1. */
static int frame_y(const findings *found, const rtty_signal *signal, int side)
{
    /* The margin is at least a few pixels, or in a wide band the frame would hide the signal. */
    const double margin_hz =
        fmax(signal->baud, MIN_MARGIN * (found->top_hz - found->bottom_hz) / PLOT_HEIGHT);
    const double reach_hz = fabs(signal->space_hz - signal->mark_hz) / 2 + margin_hz;
    return y_of(found, (signal->mark_hz + signal->space_hz) / 2 + side * reach_hz);
}

static void frame_signal(canvas *picture, const findings *found, const heard_signal *heard)
{
    const int top = frame_y(found, &heard->mean, 1);
    const int bottom = frame_y(found, &heard->mean, -1);
    for (size_t i = 0; i < heard->span_count; i++) {
        const int left = x_of(picture, found, heard->spans[i].from_s);
        const int right = x_of(picture, found, heard->spans[i].to_s);
        canvas_fill(picture, left, top, right - left, 1, marker_ink);
        canvas_fill(picture, left, bottom, right - left, 1, marker_ink);
        canvas_fill(picture, left, top, 1, bottom - top, marker_ink);
        canvas_fill(picture, right, top, 1, bottom - top + 1, marker_ink);
    }
}

static void label_signal(canvas *picture, const findings *found, const radio_scale *scale,
                         const heard_signal *heard, label_layout *labels)
{
    const rtty_signal measured = roll_measures(heard);
    const rtty_signal *signal = &measured;
    char label[64];
    if (scale->is_known)
        snprintf(label, sizeof label, "%.2f kHz  %.1f Bd",
                 radio_hz_of(scale, signal->mark_hz) / 1e3, signal->baud);
    else
        snprintf(label, sizeof label, "%.0f/%.0f Hz  %.1f Bd", signal->mark_hz, signal->space_hz,
                 signal->baud);
    const int height = CANVAS_LETTER_HEIGHT + 4;
    label_box box = {x_of(picture, found, heard->spans[0].from_s),
                     frame_y(found, &heard->mean, 1) - height, text_width(label) + 2, height};
    if (!label_place(labels, &box))
        return;
    canvas_fill(picture, box.x, box.y, box.width, box.height, paper);
    canvas_write(picture, box.x + 2, box.y + 2, label, marker_ink);
}

void *draw_tune_picture(const findings *found, const radio_scale *scale, size_t *byte_count)
{
    canvas picture = {(scale->is_known ? RADIO_LEFT : LEFT) + PLOT_WIDTH + RIGHT,
                      TOP + PLOT_HEIGHT + BOTTOM, NULL};
    picture.pixels = calloc((size_t)picture.width * (size_t)picture.height, sizeof(colour));
    if (!picture.pixels)
        return NULL;
    canvas_fill(&picture, 0, 0, picture.width, picture.height, paper);
    draw_spectrogram(&picture, found);
    draw_scales(&picture, found, scale);
    for (size_t i = 0; i < found->roll.count; i++)
        frame_signal(&picture, found, &found->roll.signals[i]);
    label_layout labels = {.left = left_of(&picture), .right = picture.width - RIGHT};
    for (size_t i = 0; i < found->roll.count; i++)
        label_signal(&picture, found, scale, &found->roll.signals[i], &labels);
    void *bytes = canvas_to_png(&picture, byte_count);
    free(picture.pixels);
    return bytes;
}
