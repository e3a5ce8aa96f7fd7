#include "ui/tune/axis.h"

#include <stdio.h>

#include "base/numbers.h"

double round_step(double least)
{
    const double decade = pow(10, floor(log10(least)));
    const double digit = least / decade;
    return decade * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
}

const char *axis_unit(const radio_scale *scale)
{
    return scale->is_known ? "kHz" : "Hz";
}

double axis_share(const findings *found, double tone_hz)
{
    return clamp((tone_hz - found->bottom_hz) / (found->top_hz - found->bottom_hz), 0, 1);
}

bool axis_tick_at(const findings *found, const radio_scale *scale, double step_hz, int index,
                  axis_tick *tick)
{
    const double first = radio_hz_of(scale, found->bottom_hz) / step_hz;
    const double hz = step_hz * (scale->is_inverted ? floor(first) - index : ceil(first) + index);
    tick->tone_hz = tone_hz_of(scale, hz);
    snprintf(tick->text, sizeof tick->text, "%.12g", (scale->is_known ? hz / 1e3 : hz) + 0.0);
    return tick->tone_hz <= found->top_hz;
}
