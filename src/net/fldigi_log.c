/* The calls about the contact in progress. */
#include <string.h>

#include "base/numbers.h"
#include "net/fldigi_calls.h"

static bool get_call(void *context, rpc_call *call)
{
    const char *other = station_of(context)->config.who.other;
    return give_text(call, strlen(other) < LOGGER_FIELD_BYTES ? other : "");
}

static bool set_call(void *context, rpc_call *call)
{
    char text[LOGGER_FIELD_BYTES];
    return take_field(text, call) &&
           call_parse(text, station_of(context)->config.who.other, &call->fault);
}

static bool get_exchange(void *context, rpc_call *call)
{
    return give_text(call, ((fldigi *)context)->exchange);
}

static bool set_exchange(void *context, rpc_call *call)
{
    return take_field(((fldigi *)context)->exchange, call);
}

static bool clear_log(void *context, rpc_call *call)
{
    (void)call;
    fldigi *self = context;
    *self->exchange = *self->radio->config.who.other = '\0';
    return true;
}

static const rpc_method methods[] = {
    {"log.get_call", "s:n", "The other station's call", get_call},
    {"log.set_call", "n:s", "Sets the other station's call", set_call},
    {"log.get_exchange", "s:n", "The exchange, as it was set", get_exchange},
    {"log.set_exchange", "n:s", "Notes the exchange", set_exchange},
    {"log.clear", "n:n", "Forgets the call and the exchange", clear_log},
    ALWAYS_EMPTY("log.get_serial_number"),
    ALWAYS_EMPTY("log.get_date_on"),
    ALWAYS_EMPTY("log.get_time_on"),
    ALWAYS_EMPTY("log.get_time_off"),
    ALWAYS_EMPTY("log.get_name"),
    ALWAYS_EMPTY("log.get_rst_in"),
    ALWAYS_EMPTY("log.get_rst_out"),
    ALWAYS_EMPTY("log.get_state"),
    ALWAYS_EMPTY("log.get_province"),
    ALWAYS_EMPTY("log.get_qth"),
    ALWAYS_EMPTY("log.get_notes"),
    ALWAYS_EMPTY("log.get_locator"),
};

const rpc_table fldigi_log_calls = {methods, COUNT_OF(methods)};
