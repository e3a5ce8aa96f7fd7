#include "rx/common/settings.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/numbers.h"
#include "base/sized.h"
#include "code/signal.h"
#include "code/sitor.h"
#include "rx/common/tones.h"

/* Where a signal is looked for when its tones are not told, with room for its sidebands. */
#define SEARCH_LOW_HZ 250.0
#define SEARCH_HIGH_HZ 3600.0
/* Noise has no tones to find, so there the squelch can only be made as lax as it goes. */
#define LEAST_STRICTNESS 0.01
/* Keying pulls a tone's measure by up to this share of the speed. */
#define TUNING_SLACK_BAUDS 0.1

enum { MAX_AFC_HZ = 500, MAX_SQUELCH = 10, MAX_MARK_HOLD_S = 10, MAX_BALANCE_DB = 40 };
enum { MAX_BIAS_PERCENT = 50, MIN_RANGE_PERCENT = 5, MAX_RANGE_PERCENT = 95 };

static bool check_channels(const rtty_receiver_config *config, rtty_error *error)
{
    if (!check_range(error, "a channel count", config->channels, 1, MAX_CHANNELS, ""))
        return false;
    if (config->channel > config->channels)
        return refuse(error, "there is no channel %u: the audio has %u, so choose a lower one",
                      config->channel, config->channels);
    if (config->diversity && config->channel != 0)
        return refuse(error, "diversity uses both sides: do not choose a channel as well");
    if (config->diversity && config->channels < 2)
        return refuse(error, "diversity needs two antennas, but the audio is mono: give it stereo");
    return true;
}

static bool check_controls(const rtty_receiver_config *config, rtty_error *error)
{
    if ((unsigned)config->demod > RTTY_DEMOD_CLASSIC || (unsigned)config->only > RTTY_TONES_SPACE ||
        (unsigned)config->limiter > RTTY_LIMITER_THRESHOLD ||
        (unsigned)config->detector > RTTY_DETECTOR_DISCRIMINATOR)
        return refuse(error, "unknown demod, only, limiter or detector: use the values in "
                             "rtty/receiver.h");
    if (config->demod == RTTY_DEMOD_CLASSIC && config->detector == RTTY_DETECTOR_DISCRIMINATOR &&
        config->only != RTTY_TONES_BOTH)
        return refuse(error, "a discriminator needs both tones: copy one alone with the filters");
    if (config->on_taps && (config->demod != RTTY_DEMOD_CLASSIC || config->all))
        return refuse(error, "taps show one classic chain: choose the classic demodulator and "
                             "one signal");
    return check_range(error, "an AFC range", config->afc_hz, 0, MAX_AFC_HZ, "Hz") &&
           check_range(error, "a squelch", config->squelch, 0, MAX_SQUELCH, "") &&
           check_range(error, "a mark-hold", config->mark_hold_s, 0, MAX_MARK_HOLD_S, "s") &&
           check_range(error, "a balance", config->balance_db, -MAX_BALANCE_DB, MAX_BALANCE_DB,
                       "dB") &&
           check_range(error, "a bias", config->bias_percent, -MAX_BIAS_PERCENT, MAX_BIAS_PERCENT,
                       "%") &&
           check_range(error, "a range", config->range_percent, MIN_RANGE_PERCENT,
                       MAX_RANGE_PERCENT, "%");
}

bool settings_take(settings *self, const rtty_signal *told, const rtty_receiver_config *config,
                   rtty_error *error)
{
    static const rtty_receiver_config usual = RTTY_RECEIVER_CONFIG_DEFAULTS;
    *self = (settings){.told = RTTY_SIGNAL_DEFAULTS, .config = usual};
    if ((told && !sized_copy(&self->told, told, error)) ||
        !sized_copy(&self->config, config, error) ||
        !signal_check(&self->told, self->config.rate_hz, error) ||
        !check_channels(&self->config, error) || !check_controls(&self->config, error))
        return false;
    if (self->told.code == RTTY_CODE_SITOR_B && self->config.demod == RTTY_DEMOD_CLASSIC)
        return refuse(error, "the classic chain frames only start-stop: copy SITOR-B with the "
                             "sequence demodulator");
    signal_derive_tones(&self->told);
    /* The usual range is for a radio's dial. A text telephone's own tones stray further. */
    if (settings_expect_telephone(self) && self->config.afc_hz == usual.afc_hz)
        self->config.afc_hz =
            fmax(usual.afc_hz, TDD_TOLERANCE * fmax(self->told.mark_hz, self->told.space_hz));
    return true;
}

/* How far from a told tone its sidebands may lie. */
static double reach_hz(const settings *self)
{
    return self->config.afc_hz + (self->told.baud != 0 ? 2 * self->told.baud : MAX_PRINTER_BAUD);
}

bool settings_search(const settings *self)
{
    return self->told.mark_hz == 0 || self->told.space_hz == 0 || self->config.all;
}

bool settings_allow_sitor(const settings *self)
{
    const rtty_signal *told = &self->told;
    return told->code == RTTY_CODE_SITOR_B ||
           (told->code == RTTY_CODE_AUTO && told->stop_units == 0 &&
            (told->baud == 0 || told->baud == SITOR_BAUD) &&
            self->config.demod != RTTY_DEMOD_CLASSIC);
}

bool settings_expect_telephone(const settings *self)
{
    return signal_is_text_telephone(&self->told);
}

bool settings_expect_data(const settings *self)
{
    return self->told.code == RTTY_CODE_BYTES ||
           (!signal_is_five_unit(&self->told) && self->told.baud >= MAX_PRINTER_BAUD);
}

double settings_bottom_hz(const settings *self)
{
    const double lower_hz = fmin(self->told.mark_hz, self->told.space_hz);
    return settings_search(self) ? SEARCH_LOW_HZ : lower_hz - reach_hz(self);
}

double settings_top_hz(const settings *self)
{
    const double told_hz = fmax(self->told.mark_hz, self->told.space_hz) + reach_hz(self);
    return settings_search(self) ? fmax(told_hz, SEARCH_HIGH_HZ) : told_hz;
}

double settings_strictness(const settings *self)
{
    const double squelch = self->config.squelch;
    return squelch == 0 && settings_search(self) ? LEAST_STRICTNESS : fmin(squelch, 1);
}

/* One tone will do, as a sender's shift may be a little off too. */
static bool has_told_tone(const rtty_signal *told, double mark_hz, double space_hz, double range_hz)
{
    return (told->mark_hz != 0 && fabs(mark_hz - told->mark_hz) <= range_hz) ||
           (told->space_hz != 0 && fabs(space_hz - told->space_hz) <= range_hz);
}

bool settings_within_afc(const settings *self, const rtty_signal *signal, double error_hz)
{
    const rtty_signal *told = &self->told;
    const double range_hz =
        self->config.afc_hz * AFC_MARGIN + TUNING_SLACK_BAUDS * signal->baud + error_hz;
    /* SITOR-B's code shows its polarity, so it is wanted in either. */
    return self->config.all || (told->mark_hz == 0 && told->space_hz == 0) ||
           has_told_tone(told, signal->mark_hz, signal->space_hz, range_hz) ||
           (signal->code == RTTY_CODE_SITOR_B &&
            has_told_tone(told, signal->space_hz, signal->mark_hz, range_hz));
}
