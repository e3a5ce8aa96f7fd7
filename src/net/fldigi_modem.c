/* The calls that tune and adjust the modem. One that sets a value gives the old one. */
#include <strings.h>

#include "base/error.h"
#include "base/numbers.h"
#include "net/fldigi_calls.h"

/* fldigi's scales run from 0 to 100. */
static const double FULL_SCALE = 100, LEVEL_PER_SQUELCH = 10;
static const double WORST_SNR_DB = -10, BEST_SNR_DB = 15;

static const char *const MODEM = "RTTY";

static bool pass_on_message(const station *our_station, rpc_call *call)
{
    call->fault = our_station->message;
    return false;
}

static bool get_carrier(void *context, rpc_call *call)
{
    fldigi *self = context;
    self->tlf_has_read_carrier |= self->caller_may_be_tlf;
    const rtty_signal signal = tuning_received(&self->our_station->tuned);
    return give_number(call, round(centre_hz_of(&signal)));
}

static bool move_carrier(fldigi *self, double by_hz, rpc_call *call)
{
    tuning wanted = self->our_station->tuned;
    tuning_move_receiver(&wanted, wanted.receive.offset_hz + by_hz);
    if (!self->transmitter_is_locked)
        wanted.transmit.offset_hz = wanted.receive.offset_hz;
    return station_retune(self->our_station, &wanted) || pass_on_message(self->our_station, call);
}

static bool set_carrier(void *context, rpc_call *call)
{
    return get_carrier(context, call) &&
           move_carrier(context, call->arguments[0].number - call->result.number, call);
}

static bool inc_carrier(void *context, rpc_call *call)
{
    return move_carrier(context, call->arguments[0].number, call) && get_carrier(context, call);
}

static bool get_lock(void *context, rpc_call *call)
{
    return give_number(call, ((fldigi *)context)->transmitter_is_locked);
}

static bool set_lock(void *context, rpc_call *call)
{
    fldigi *self = context;
    get_lock(context, call);
    self->transmitter_is_locked = call->arguments[0].number != 0;
    return self->transmitter_is_locked || move_carrier(self, 0, call);
}

/* A reversal that only follows the upper sideband does not count as fldigi's "reverse". */
static bool is_turned_for_sideband(const station *our_station)
{
    return our_station->dial.follows && our_station->sideband == UPPER_SIDEBAND;
}

static bool get_reverse(void *context, rpc_call *call)
{
    const station *our_station = station_of(context);
    return give_number(call,
                       our_station->tuned.receive.reversed != is_turned_for_sideband(our_station));
}

static bool set_reverse(void *context, rpc_call *call)
{
    station *our_station = station_of(context);
    get_reverse(context, call);
    tuning wanted = our_station->tuned;
    wanted.receive.reversed = wanted.transmit.reversed =
        (call->arguments[0].number != 0) != is_turned_for_sideband(our_station);
    return station_retune(our_station, &wanted) || pass_on_message(our_station, call);
}

/* fldigi has a switch and a level where the receiver has one number, which is 0 for off. */
typedef struct {
    bool is_on;
    double level;
} control;

static control squelch_of(const fldigi *self)
{
    const double squelch = self->our_station->config.receiver.squelch;
    return (control){squelch > 0, squelch > 0 ? squelch : self->squelch_when_on};
}

static control afc_of(const fldigi *self)
{
    const double afc_hz = self->our_station->config.receiver.afc_hz;
    return (control){afc_hz > 0, afc_hz > 0 ? afc_hz : self->afc_when_on_hz};
}

static bool adjust(fldigi *self, control squelch, control afc, rpc_call *call)
{
    if (!station_adjust_receiver(self->our_station, squelch.is_on ? squelch.level : 0,
                                 afc.is_on ? afc.level : 0))
        return pass_on_message(self->our_station, call);
    self->squelch_when_on = squelch.level;
    self->afc_when_on_hz = afc.level;
    return true;
}

static bool get_squelch(void *context, rpc_call *call)
{
    return give_number(call, squelch_of(context).is_on);
}

static bool set_squelch(void *context, rpc_call *call)
{
    const control wanted = {call->arguments[0].number != 0, squelch_of(context).level};
    return get_squelch(context, call) && adjust(context, wanted, afc_of(context), call);
}

static bool get_squelch_level(void *context, rpc_call *call)
{
    return give_number(call, LEVEL_PER_SQUELCH * squelch_of(context).level);
}

static bool set_squelch_level(void *context, rpc_call *call)
{
    const double level = call->arguments[0].number;
    const control wanted = {squelch_of(context).is_on, level / LEVEL_PER_SQUELCH};
    return check_range(&call->fault, "a squelch level", level, 0, FULL_SCALE, "") &&
           get_squelch_level(context, call) && adjust(context, wanted, afc_of(context), call);
}

static bool get_afc(void *context, rpc_call *call)
{
    return give_number(call, afc_of(context).is_on);
}

static bool set_afc(void *context, rpc_call *call)
{
    const control wanted = {call->arguments[0].number != 0, afc_of(context).level};
    return get_afc(context, call) && adjust(context, squelch_of(context), wanted, call);
}

static bool get_afc_range(void *context, rpc_call *call)
{
    return give_number(call, afc_of(context).level);
}

static bool set_afc_range(void *context, rpc_call *call)
{
    const control wanted = {afc_of(context).is_on, call->arguments[0].number};
    return get_afc_range(context, call) && adjust(context, squelch_of(context), wanted, call);
}

static bool get_quality(void *context, rpc_call *call)
{
    const double share =
        (station_of(context)->snr_db - WORST_SNR_DB) / (BEST_SNR_DB - WORST_SNR_DB);
    return give_number(call, isnan(share) ? 0 : FULL_SCALE * clamp(share, 0, 1));
}

static bool get_snr_status(void *context, rpc_call *call)
{
    const double snr_db = station_of(context)->snr_db;
    snprintf(call->room, sizeof call->room, "s/n %.0f dB", snr_db);
    return give_text(call, isnan(snr_db) ? "" : call->room);
}

static double shift_hz_of(const rtty_signal *signal)
{
    return fabs(signal->space_hz - signal->mark_hz);
}

static bool get_signal_status(void *context, rpc_call *call)
{
    const rtty_signal signal = tuning_received(&station_of(context)->tuned);
    snprintf(call->room, sizeof call->room, "%g/%g", signal.baud, shift_hz_of(&signal));
    return give_text(call, call->room);
}

static bool get_bandwidth(void *context, rpc_call *call)
{
    const rtty_signal signal = tuning_received(&station_of(context)->tuned);
    return give_number(call, round(shift_hz_of(&signal)));
}

static bool get_modem(void *context, rpc_call *call)
{
    (void)context;
    return give_text(call, MODEM);
}

static bool get_modems(void *context, rpc_call *call)
{
    (void)context;
    return give_strings(call, &MODEM, 1);
}

static bool set_modem(void *context, rpc_call *call)
{
    if (strcasecmp(call->arguments[0].bytes, MODEM) != 0)
        return refuse(&call->fault, "there is no such modem here: use %s", MODEM);
    return get_modem(context, call);
}

static bool take_only_zero(void *context, rpc_call *call)
{
    (void)context;
    return call->arguments[0].number == 0 ||
           refuse(&call->fault, "there is only one modem here, and no RSID: give 0 or false");
}

static const rpc_method methods[] = {
    {"modem.get_carrier", "i:n", "The middle of the receiver's tones in Hz", get_carrier},
    {"modem.set_carrier", "i:i", "Tunes both directions, and gives the old value", set_carrier},
    {"modem.inc_carrier", "i:i", "Tunes by so much, and gives the new value", inc_carrier},
    {"main.get_lock", "b:n", "Whether the transmitter stays put as the carrier moves", get_lock},
    {"main.set_lock", "b:b", "Sets that", set_lock},
    {"main.get_reverse", "b:n", "Whether mark and space are exchanged", get_reverse},
    {"main.set_reverse", "b:b", "Sets that for both directions", set_reverse},
    {"main.get_squelch", "b:n", "Whether the squelch is on", get_squelch},
    {"main.set_squelch", "b:b", "Turns it on or off", set_squelch},
    {"main.get_squelch_level", "d:n", "Ten times the level of --squelch", get_squelch_level},
    {"main.set_squelch_level", "d:d", "Sets that, from 0 to 100", set_squelch_level},
    {"main.get_afc", "b:n", "Whether the receiver follows a signal that is off tune", get_afc},
    {"main.set_afc", "b:b", "Sets that", set_afc},
    {"modem.get_afc_search_range", "i:n", "How far it follows, in Hz", get_afc_range},
    {"modem.set_afc_search_range", "i:i", "Sets that", set_afc_range},
    {"modem.get_quality", "d:n", "0 at an SNR of -10 dB, to 100 at 15 dB", get_quality},
    {"main.get_status1", "s:n", "The SNR, while there is a signal", get_snr_status},
    {"main.get_status2", "s:n", "The speed and shift", get_signal_status},
    {"modem.get_bandwidth", "i:n", "The shift in Hz", get_bandwidth},
    {"modem.get_name", "s:n", "RTTY", get_modem},
    {"modem.get_names", "A:n", "RTTY alone", get_modems},
    {"modem.get_mode", "s:n", "RTTY", get_modem},
    ALWAYS_EMPTY("modem.get_submode"),
    {"modem.set_by_name", "s:s", "Takes only RTTY", set_modem},
    {"modem.get_id", "i:n", "Always 0", NULL},
    {"modem.get_max_id", "i:n", "Always 0", NULL},
    {"modem.set_by_id", "i:i", "Takes only 0", take_only_zero},
    {"main.get_rsid", "b:n", "Always false", NULL},
    {"main.set_rsid", "b:b", "Takes only false", take_only_zero},
};

const rpc_table fldigi_modem_calls = {methods, COUNT_OF(methods)};
