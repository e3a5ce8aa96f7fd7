#include "cli/options/operator.h"

#include "cli/options/station.h"
#include "station/adif.h"

static bool parse_macro(const char *text, void *field, rtty_error *error)
{
    *(const char **)field = text;
    return macro_check(text, error);
}

static bool parse_report(const char *text, void *field, rtty_error *error)
{
    return report_parse(text, field, error);
}

static bool parse_exchange(const char *text, void *field, rtty_error *error)
{
    return exchange_parse(text, field, error);
}

static bool parse_band(const char *text, void *field, rtty_error *error)
{
    const char **band = field;
    *band = adif_band_named(text);
    return *band ||
           refuse(error, "'%.40s' is not an amateur band: give one such as 20m or 70cm", text);
}

static const operator_values defaults = {
    .who = {.serial = 1, .report = "599"},
    .macros = {"{tx}CQ CQ CQ DE {call} {call} K{rx}", "{tx}{other} DE {call} {call} K{rx}",
               "{tx}{other} {rst} {serial} {serial} K{rx}",
               "{tx}{other} TU 73 DE {call}{next}{rx}"},
};

#define MACRO_ROW(number, help)                                                                    \
    {                                                                                              \
        "f" #number, "TEXT", help, CUSTOM_IN(operator_values, macros[(number)-1], parse_macro)     \
    }

static const option table[] = {
    {"call", "CALL", "your call sign", CUSTOM_IN(operator_values, who.call, parse_call_option)},
    {"other-call", "CALL", "the other station's call sign, which Ctrl-O and Ctrl-K change",
     CUSTOM_IN(operator_values, who.other, parse_call_option)},
    {"serial", "N", "the first serial number (default 1, or the next after those in --adif)",
     INTEGER_IN(operator_values, who.serial, 0, MAX_SERIAL)},
    {"rst", "RST", "the report to send, which Ctrl-Q changes (default 599)",
     CUSTOM_IN(operator_values, who.report, parse_report)},
    {"exch", "TEXT", "your contest exchange, such as a zone or a state",
     CUSTOM_IN(operator_values, who.exchange, parse_exchange)},
    {"adif", "FILE", "append each contact here at Ctrl-D, and show who has been worked",
     TEXT_IN(operator_values, adif_path)},
    {"band", "BAND", "the band to log while the dial is not known, such as 20m",
     CUSTOM_IN(operator_values, band, parse_band)},
    MACRO_ROW(1, "the macro for F1: text with {call}, {other}, {rst}, {exch}, {serial}, {next}, "
                 "{time}, {log}, {tx}, {rx} and \\n (default: call CQ)"),
    MACRO_ROW(2, "the macro for F2 (default: answer a call)"),
    MACRO_ROW(3, "the macro for F3 (default: a report and serial number)"),
    MACRO_ROW(4, "the macro for F4 (default: sign off)"),
    MACRO_ROW(5, "the macro for F5"),
    MACRO_ROW(6, "the macro for F6"),
    MACRO_ROW(7, "the macro for F7"),
    MACRO_ROW(8, "the macro for F8"),
    MACRO_ROW(9, "the macro for F9"),
    MACRO_ROW(10, "the macro for F10"),
    MACRO_ROW(11, "the macro for F11"),
    MACRO_ROW(12, "the macro for F12"),
};

const option_group operator_options = OPTION_GROUP("Station", table, defaults);
