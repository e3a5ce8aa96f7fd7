#include "cli/options/receiver.h"

#include <strings.h>

#include "cli/options/audio.h"
#include "cli/options/signal.h"
#include "rx/modes.h"

enum { MAX_SQUELCH = 10 };

static bool parse_squelch(const char *text, void *field, rtty_error *error)
{
    return parse_number("squelch", strcasecmp(text, "off") == 0 ? "0" : text, 0, MAX_SQUELCH, field,
                        error);
}

/* Both groups fill the library's own struct, and so have its defaults. */
static const rtty_receiver_config defaults = RTTY_RECEIVER_CONFIG_DEFAULTS;

static const option receiver_table[] = {
    {"demod", "sequence|classic", "the sequence detector (default), or the classic terminal unit",
     CHOICE_IN(rtty_receiver_config, demod)},
    {"afc", "HZ", "follow told tones this far either way (default 50; 0 for none)",
     NUMBER_IN(rtty_receiver_config, afc_hz, 0, 500)},
    {"squelch", "LEVEL|off", "1 is normal, and up to 10 demands a better signal",
     CUSTOM_IN(rtty_receiver_config, squelch, parse_squelch)},
    {"only", "both|mark|space", "copy on one tone alone", CHOICE_IN(rtty_receiver_config, only)},
    {"diversity", NULL, "combine the left and right channels as two antennas",
     FLAG_IN(rtty_receiver_config, diversity)},
};

static const option classic_table[] = {
    {"limiter", "light|hard|off|threshold",
     "light (default) is gain control with gentle clipping; threshold is W0HZR's",
     CHOICE_IN(rtty_receiver_config, limiter)},
    {"detector", "filters|discriminator",
     "a filter for each tone (default), or a Foster-Seeley discriminator",
     CHOICE_IN(rtty_receiver_config, detector)},
    {"atc", "on|off", "automatic threshold correction (default on)",
     SWITCH_IN(rtty_receiver_config, atc)},
    {"mark-hold", "SECONDS", "return a quiet line to mark after this long (default 0.2)",
     NUMBER_IN(rtty_receiver_config, mark_hold_s, 0, 10)},
    {"balance", "DB", "gain of the space filter over the mark filter",
     NUMBER_IN(rtty_receiver_config, balance_db, -40, 40)},
    {"bias", "PERCENT", "move the slicer's threshold; positive favours mark",
     NUMBER_IN(rtty_receiver_config, bias_percent, -50, 50)},
    {"range", "PERCENT", "where in each unit to sample (default 50)",
     NUMBER_IN(rtty_receiver_config, range_percent, 5, 95)},
};

const option_group receiver_options = OPTION_GROUP("Receiver", receiver_table, defaults);
const option_group classic_options = OPTION_GROUP("With --demod classic", classic_table, defaults);

bool check_receiver_options(const invocation *call, rtty_error *error)
{
    const rtty_receiver_config *general = values_of(call, &receiver_options);
    const char *classic_option = first_typed_in(call, &classic_options);
    if (!classic_option && was_typed(call, "taps"))
        classic_option = "taps";
    if (classic_option && !demod_is_historical(general->demod))
        return refuse(error, "--%s belongs to the classic chain: add --demod classic",
                      classic_option);
    const rtty_receiver_config *classic = values_of(call, &classic_options);
    if (classic && classic->detector == RTTY_DETECTOR_DISCRIMINATOR &&
        (was_typed(call, "atc") || was_typed(call, "balance")))
        return refuse(error, "--atc and --balance act on the filters: use --detector filters");
    return true;
}

rtty_receiver_config receiver_config_of(const invocation *call, const audio_source_info *audio)
{
    const rtty_receiver_config *general = values_of(call, &receiver_options);
    const rtty_receiver_config *classic = values_of(call, &classic_options);
    rtty_receiver_config config = classic ? *classic : defaults;
    if (general) {
        config.demod = general->demod;
        config.afc_hz = general->afc_hz;
        config.afc_is_exact = origin_of(call, "afc") != ORIGIN_DEFAULT;
        config.squelch = general->squelch;
        config.only = general->only;
        config.diversity = general->diversity;
    }
    config.rate_hz = audio->rate_hz;
    config.channels = audio->channels;
    config.channel = audio_in_channel(call);
    config.learn_usos = !signal_usos_is_told(call);
    return config;
}
