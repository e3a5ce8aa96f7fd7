#include "cli/options/station.h"

#include "station/macro.h"

static const station_values defaults = {0};

static const option table[] = {
    {"log", "FILE", "append all traffic here, with the time of each line",
     TEXT_IN(station_values, log_path)},
    {"duplex", "half|full", "whether to go on receiving while sending (default half: no)",
     CHOICE_IN(station_values, mode)},
    {"net", NULL, "transmit on the tones received", FLAG_IN(station_values, netting)},
    {"follow-radio", NULL,
     "read the radio's dial and sideband, keep mark the higher on the air, and let a logger tune",
     FLAG_IN(station_values, follows_radio)},
    {"xmlrpc", "[HOST:]PORT",
     "let a logger work the station as it would fldigi, whose port is 7362; or none",
     TEXT_IN(station_values, xmlrpc)},
};

const option_group station_options = OPTION_GROUP("Station", table, defaults);

bool parse_call_option(const char *text, void *field, rtty_error *error)
{
    return call_parse(text, field, error);
}
