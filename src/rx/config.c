#include "rx/config.h"

#include "base/error.h"
#include "base/limits.h"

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

bool config_check(const rtty_receiver_config *config, rtty_error *error)
{
    return check_channels(config, error) && check_controls(config, error);
}
