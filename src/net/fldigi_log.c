/* The calls about the contact in progress. */
#include <string.h>

#include "base/numbers.h"
#include "net/fldigi_calls.h"

static contact *contact_of(void *context)
{
    return &station_of(context)->config.who;
}

static bool give_field(rpc_call *call, const char *text)
{
    return give_text(call, strlen(text) < LOGGER_FIELD_BYTES ? text : "");
}

static bool get_call(void *context, rpc_call *call)
{
    return give_field(call, contact_of(context)->other);
}

static bool set_call(void *context, rpc_call *call)
{
    char text[LOGGER_FIELD_BYTES];
    return take_field(text, call) && call_parse(text, contact_of(context)->other, &call->fault);
}

static bool get_exchange(void *context, rpc_call *call)
{
    return give_field(call, contact_of(context)->exchange_received);
}

static bool set_exchange(void *context, rpc_call *call)
{
    return take_field(contact_of(context)->exchange_received, call);
}

static bool clear_log(void *context, rpc_call *call)
{
    (void)call;
    contact *who = contact_of(context);
    *who->other = *who->report_received = *who->exchange_received = '\0';
    return true;
}

static const rpc_method methods[] = {
    {"log.get_call", "s:n", "The other station's call", get_call},
    {"log.set_call", "n:s", "Sets the other station's call", set_call},
    {"log.get_exchange", "s:n", "The exchange received", get_exchange},
    {"log.set_exchange", "n:s", "Sets the exchange received", set_exchange},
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
