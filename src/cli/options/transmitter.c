#include "cli/options/transmitter.h"

#include "cli/options/radio.h"
#include "cli/options/signal.h"
#include "code/navtex.h"
#include "tx/keyboard.h"

/* Both groups fill the library's own struct, and so have its defaults. */
static const rtty_transmitter_config defaults = RTTY_TRANSMITTER_CONFIG_DEFAULTS;

static const option tone_table[] = {
    {"level", "DB", "peak level, where full scale is 0 (default -6)",
     NUMBER_IN(rtty_transmitter_config, level_db, -80, 0)},
    {"tilt", "DB", "level of space over mark, to offset a radio's audio response",
     NUMBER_IN(rtty_transmitter_config, tilt_db, -20, 20)},
    {"make-break", NULL, "key the mark tone alone, with silence for space",
     FLAG_IN(rtty_transmitter_config, make_break)},
};

static const option typing_table[] = {
    {"diddle", "on|off", "idle on LTRS rather than on steady mark (default on)",
     SWITCH_IN(rtty_transmitter_config, diddle)},
    {"columns", "N", "wrap lines between words at this width (default 72; 0 for never)",
     INTEGER_IN(rtty_transmitter_config, columns, 0, KEYBOARD_MAX_COLUMNS)},
    {"crlf", "on|off", "end lines with CR LF rather than LF alone (default on)",
     SWITCH_IN(rtty_transmitter_config, crlf)},
};

const option_group tone_options = OPTION_GROUP("Transmitter", tone_table, defaults);
const option_group typing_options = OPTION_GROUP("Transmitter", typing_table, defaults);

rtty_transmitter_config transmitter_config_of(const invocation *call)
{
    const rtty_transmitter_config *tones = values_of(call, &tone_options);
    const rtty_transmitter_config *typing = values_of(call, &typing_options);
    rtty_transmitter_config config = typing ? *typing : defaults;
    if (tones) {
        config.level_db = tones->level_db;
        config.tilt_db = tones->tilt_db;
        config.make_break = tones->make_break;
    }
    config.lead_s = radio_lead_s(call, preset_is_navtex(call) ? NAVTEX_PHASING_S : RTTY_USUAL_TIME);
    config.tail_s = radio_tail_s(call, RTTY_USUAL_TIME);
    return config;
}
