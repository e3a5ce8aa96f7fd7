#include "rx/common/settings.h"

#include "base/limits.h"
#include "base/numbers.h"
#include "code/signal.h"
#include "rx/common/tones.h"

/* Where a signal is looked for when its tones are not told, with room for its sidebands. */
#define SEARCH_LOW_HZ 250.0
#define SEARCH_HIGH_HZ 3600.0
/* The strictness of a search with the squelch off. At 0 it would take noise for a signal. */
#define MIN_STRICTNESS 0.01

const rx_mode *settings_mode_of(const settings *self, const rtty_signal *signal)
{
    for (size_t i = 0; i < self->mode_count; i++)
        if (self->modes[i]->includes(signal))
            return self->modes[i];
    return self->mode;
}

const struct framing *settings_framing_of(const settings *self, const rtty_signal *signal)
{
    return self->runs_free ? self->framings[0]
                           : settings_mode_of(self, signal)->framings[self->config.demod];
}

/* How far from a told tone its sidebands may lie. */
static double reach_hz(const settings *self)
{
    return self->config.afc_hz + (self->told.baud != 0 ? 2 * self->told.baud : MAX_PRINTER_BAUD);
}

rtty_signal settings_usual_signal(const settings *self)
{
    rtty_signal signal = self->told;
    if (signal.baud == 0)
        signal.baud = self->mode->usual_baud;
    signal_fill_usual(&signal);
    return signal;
}

bool settings_tell_tones(const settings *self)
{
    return self->told.mark_hz != 0 && self->told.space_hz != 0;
}

bool settings_search(const settings *self)
{
    return !settings_tell_tones(self) || self->config.all;
}

double settings_bottom_hz(const settings *self)
{
    const double lower_hz = fmin(self->told.mark_hz, self->told.space_hz);
    return settings_search(self) ? SEARCH_LOW_HZ : lower_hz - reach_hz(self);
}

double settings_top_hz(const settings *self)
{
    const double told_hz = fmax(self->told.mark_hz, self->told.space_hz) + reach_hz(self);
    return settings_search(self) ? fmax(told_hz, fmax(self->least_top_hz, SEARCH_HIGH_HZ))
                                 : told_hz;
}

double settings_strictness(const settings *self)
{
    const double squelch = self->config.squelch;
    return squelch == 0 && settings_search(self) ? MIN_STRICTNESS : fmin(squelch, 1);
}

/* One tone will do, as a sender's shift may be a little off too. */
static bool has_told_tone(const rtty_signal *told, double mark_hz, double space_hz, double range_hz)
{
    return (told->mark_hz != 0 && fabs(mark_hz - told->mark_hz) <= range_hz) ||
           (told->space_hz != 0 && fabs(space_hz - told->space_hz) <= range_hz);
}

bool settings_name_middle(const settings *self, double mark_hz, double space_hz, double range_hz)
{
    return self->extras.mark_may_be_middle &&
           fabs((mark_hz + space_hz) / 2 - self->told.mark_hz) <= range_hz;
}

bool settings_within_afc(const settings *self, const rtty_signal *signal, double error_hz)
{
    const rtty_signal *told = &self->told;
    const double range_hz =
        self->config.afc_hz * AFC_MARGIN + TONE_SLACK_BAUDS * signal->baud + error_hz;
    return self->config.all || (told->mark_hz == 0 && told->space_hz == 0) ||
           has_told_tone(told, signal->mark_hz, signal->space_hz, range_hz) ||
           settings_name_middle(self, signal->mark_hz, signal->space_hz, range_hz) ||
           (settings_mode_of(self, signal)->shows_polarity &&
            has_told_tone(told, signal->space_hz, signal->mark_hz, range_hz));
}
