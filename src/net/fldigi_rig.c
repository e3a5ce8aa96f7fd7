/*
 * The calls about the radio's dial. A radio that the station follows answers them and is tuned by
 * them. Otherwise they only keep what the logger has said.
 */
#include "base/error.h"
#include "base/limits.h"
#include "base/numbers.h"
#include "net/fldigi_calls.h"

_Static_assert((int)DIAL_MODE_BYTES == (int)LOGGER_FIELD_BYTES, "a mode is one of the fields");

static const radio_dial *dial_of(void *context)
{
    const dial_watch *dial = &station_of(context)->dial;
    return dial_watch_tunes(dial) ? &dial->read : &dial->told;
}

static void set_dial(fldigi *self, const radio_dial *wanted)
{
    station *our_station = self->our_station;
    const bool only_reports = self->caller_may_be_tlf && self->tlf_reports_its_radio;
    if (only_reports || !dial_watch_tunes(&our_station->dial))
        dial_update(&our_station->dial.told, wanted);
    else if (station_requests_are_stale(our_station))
        failure(&our_station->message,
                "a request to tune came while the program stood still, and was "
                "not obeyed: tune again");
    else
        dial_watch_tune(&our_station->dial, wanted);
}

static bool get_frequency(void *context, rpc_call *call)
{
    return give_number(call, dial_of(context)->hz);
}

static bool set_frequency(void *context, rpc_call *call)
{
    const double dial_hz = call->arguments[0].number;
    /*
     * A negative value is allowed. Tlf subtracts the carrier from its dial, which reads 0 until its
     * radio has answered.
     */
    if (!check_range(&call->fault, "a frequency", dial_hz, -MAX_RADIO_HZ, MAX_RADIO_HZ, "Hz"))
        return false;
    get_frequency(context, call);
    set_dial(context, &(radio_dial){.hz = fmax(dial_hz, 0)});
    return true;
}

static bool get_mode(void *context, rpc_call *call)
{
    const char *mode = dial_of(context)->mode;
    return give_text(call, *mode ? mode : "USB");
}

/*
 * Tlf 1.4.1 has its own connection to the radio. Many times a second it reads our carrier, and then
 * sends the mode and frequency that it last saw. Obeying those would pull back a dial that was
 * being turned, so once that pattern is seen they are only recorded.
 */
static bool set_mode(void *context, rpc_call *call)
{
    fldigi *self = context;
    radio_dial wanted = {0};
    if (!take_field(wanted.mode, call))
        return false;
    self->tlf_reports_its_radio |= self->caller_may_be_tlf && self->tlf_has_read_carrier;
    set_dial(self, &wanted);
    return true;
}

static bool get_modes(void *context, rpc_call *call)
{
    (void)context;
    static const char *const modes[] = {"LSB",  "USB",   "PKTLSB", "PKTUSB",
                                        "RTTY", "RTTYR", "FM",     "PKTFM"};
    return give_strings(call, modes, COUNT_OF(modes));
}

static bool get_no_strings(void *context, rpc_call *call)
{
    (void)context;
    return give_strings(call, NULL, 0);
}

static bool get_sideband(void *context, rpc_call *call)
{
    return give_text(call, dial_sideband_of(dial_of(context)) == LOWER_SIDEBAND ? "LSB" : "USB");
}

static bool get_mark_khz(void *context, rpc_call *call)
{
    const rtty_signal signal = tuning_received(&station_of(context)->tuned);
    snprintf(call->room, sizeof call->room, "%.3f",
             dial_mark_hz(dial_of(context), signal.mark_hz, signal.space_hz) / 1000);
    return give_text(call, call->room);
}

static const rpc_method methods[] = {
    {"rig.get_frequency", "d:n", "The dial in Hz", get_frequency},
    {"rig.set_frequency", "d:d", "Sets the dial, and gives the old value", set_frequency},
    {"main.get_frequency", "d:n", "As rig.get_frequency", get_frequency},
    {"main.set_frequency", "d:d", "As rig.set_frequency", set_frequency},
    {"log.get_frequency", "s:n", "The radio frequency of mark in kHz", get_mark_khz},
    {"rig.get_mode", "s:n", "The radio's mode", get_mode},
    {"rig.set_mode", "n:s", "Sets the radio's mode", set_mode},
    {"rig.get_modes", "A:n", "The modes that suit a teleprinter", get_modes},
    {"main.get_wf_sideband", "s:n", "LSB or USB", get_sideband},
    {"rig.get_bandwidths", "A:n", "Always empty", get_no_strings},
    ALWAYS_EMPTY("rig.get_bandwidth"),
    ALWAYS_EMPTY("rig.get_name"),
    {"rig.set_name", "n:s", "Does nothing", NULL},
    {"rig.set_modes", "n:A", "Does nothing", NULL},
    {"rig.set_bandwidths", "n:A", "Does nothing", NULL},
    {"rig.take_control", "n:n", "Does nothing", NULL},
    {"rig.release_control", "n:n", "Does nothing", NULL},
};

const rpc_table fldigi_rig_calls = {methods, COUNT_OF(methods)};
