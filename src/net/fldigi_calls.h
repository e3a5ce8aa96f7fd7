/* The tables of fldigi's calls, a file for each subject, and what their methods share. */
#ifndef NET_FLDIGI_CALLS_H
#define NET_FLDIGI_CALLS_H

#include "net/fldigi.h"

extern const rpc_table fldigi_text_calls, fldigi_modem_calls, fldigi_rig_calls, fldigi_log_calls;

/* The table row for a method whose string has no meaning in this program. */
#define ALWAYS_EMPTY(name)                                                                         \
    {                                                                                              \
        name, "s:n", "Always empty", NULL                                                          \
    }

/* A method's context is the fldigi. */
static inline station *station_of(void *context)
{
    return ((fldigi *)context)->our_station;
}

static inline bool give_text(rpc_call *call, const char *text)
{
    call->result.bytes = text;
    return true;
}

static inline bool give_number(rpc_call *call, double number)
{
    call->result.number = number;
    return true;
}

static inline bool give_strings(rpc_call *call, const char *const *strings, size_t count)
{
    call->result = (rpc_value){.strings = strings, .count = count};
    return true;
}

/* Copies the call's string, or refuses one that is too long. */
bool take_field(char field[LOGGER_FIELD_BYTES], rpc_call *call);

#endif
