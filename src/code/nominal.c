#include "code/nominal.h"

#include "base/numbers.h"

/* A governed motor keeps within this share of its speed. A larger difference is deliberate. */
static const double SPEED_TOLERANCE = 0.04;

const standard_speed standard_speeds[STANDARD_SPEEDS] = {
    {USUAL_BAUD, 0, 7}, {50, 1, 5},  {56.9, 3, 8}, {75, 2, 6},
    {100, 4, 6},        {110, 6, 4}, {150, 6, 5},  {300, 8, 4}};

/* Keying and noise move a measured shift by this share of the speed. */
static const double SHIFT_ERROR_BAUDS = 0.25;

static double nearest(double value, const double *choices, size_t count)
{
    double best = choices[0];
    for (size_t i = 1; i < count; i++)
        if (fabs(choices[i] - value) < fabs(best - value))
            best = choices[i];
    return best;
}

double nearest_standard_stop(double stop_units)
{
    static const double stops[] = {1, 1.42, 1.5, 2};
    return nearest(stop_units, stops, COUNT_OF(stops));
}

double modem_space_hz(double mark_hz)
{
    /* Both channels of Bell 103 and of V.21. A modem and its line may move a tone a little. */
    static const struct {
        double mark_hz, shift_hz;
    } channels[] = {{1270, -200}, {2225, -200}, {980, 200}, {1650, 200}};
    const double tolerance_hz = 12;
    for (size_t i = 0; i < COUNT_OF(channels); i++)
        if (fabs(mark_hz - channels[i].mark_hz) <= tolerance_hz)
            return mark_hz + channels[i].shift_hz;
    return 0;
}

bool has_usual_shift(const rtty_signal *heard, const rtty_signal *told)
{
    const double shifts_hz[] = {85, 170, 200, 400, 425, 450, 850, fabs(told->shift_hz)};
    const double shift_hz = fabs(heard->shift_hz);
    return fabs(shift_hz - nearest(shift_hz, shifts_hz, COUNT_OF(shifts_hz))) <
           SHIFT_ERROR_BAUDS * heard->baud;
}

static double nearest_standard_speed(double baud)
{
    double speeds[STANDARD_SPEEDS];
    for (size_t i = 0; i < STANDARD_SPEEDS; i++)
        speeds[i] = standard_speeds[i].baud;
    return nearest(baud, speeds, COUNT_OF(speeds));
}

bool has_usual_speed(const rtty_signal *heard, const rtty_signal *told)
{
    return told->baud > 0 ||
           fabs(heard->baud / nearest_standard_speed(heard->baud) - 1) < SPEED_TOLERANCE;
}

rtty_signal nominal_signal(const rtty_signal *heard, const rtty_signal *told)
{
    rtty_signal nominal = *heard;
    if (has_usual_speed(heard, told))
        nominal.baud = told->baud > 0 ? told->baud : nearest_standard_speed(heard->baud);
    nominal.stop_units =
        told->stop_units > 0 ? told->stop_units : nearest_standard_stop(heard->stop_units);
    if (told->mark_hz > 0 && told->space_hz > 0) {
        nominal.mark_hz = told->mark_hz;
        nominal.space_hz = told->space_hz;
    }
    return nominal;
}
