#include "net/fldigi.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/numbers.h"
#include "net/fldigi_calls.h"

bool take_field(char field[LOGGER_FIELD_BYTES], rpc_call *call)
{
    const rpc_value *text = &call->arguments[0];
    if (text->count >= LOGGER_FIELD_BYTES)
        return refuse(&call->fault, "that is too long: keep it under %d bytes", LOGGER_FIELD_BYTES);
    memcpy(field, text->bytes, text->count + 1);
    return true;
}

static bool get_name(void *context, rpc_call *call)
{
    (void)context;
    return give_text(call, "rtty-tu");
}

static bool get_version(void *context, rpc_call *call)
{
    (void)context;
    return give_text(call, RTTY_VERSION);
}

static bool get_name_and_version(void *context, rpc_call *call)
{
    (void)context;
    return give_text(call, "rtty-tu " RTTY_VERSION);
}

static bool get_version_parts(void *context, rpc_call *call)
{
    rpc_member *parts = ((fldigi *)context)->version_parts;
    char *rest = NULL;
    parts[0] = (rpc_member){"major", NULL, (int)strtol(RTTY_VERSION, &rest, 10)};
    parts[1] = (rpc_member){"minor", NULL, (int)strtol(rest + 1, &rest, 10)};
    parts[2] = (rpc_member){"patch", rest, 0}; /* with its point, as fldigi gives it */
    call->result = (rpc_value){.members = parts, .count = VERSION_PARTS};
    return true;
}

static const rpc_method methods[] = {
    {"fldigi.name", "s:n", "The program's name", get_name},
    {"fldigi.version", "s:n", "Its version", get_version},
    {"fldigi.version_struct", "S:n", "Its version as major, minor and patch", get_version_parts},
    {"fldigi.name_version", "s:n", "Its name and version", get_name_and_version},
    ALWAYS_EMPTY("fldigi.config_dir"),
    {"fldigi.list", "A:n", "This list", NULL},
};

static const rpc_table program_calls = {methods, COUNT_OF(methods)};

void fldigi_init(fldigi *self, station *our_station)
{
    static const rpc_table *const tables[] = {&fldigi_text_calls, &fldigi_modem_calls,
                                              &fldigi_rig_calls,  &fldigi_log_calls,
                                              &program_calls,     NULL};
    const rtty_receiver_config usual = RTTY_RECEIVER_CONFIG_DEFAULTS;
    memset(self, 0, sizeof *self);
    self->our_station = self->queue.our_station = our_station;
    logger_text_init(&self->traffic);
    self->squelch_when_on = usual.squelch;
    self->afc_when_on_hz = usual.afc_hz;
    self->server.tables = tables;
    self->server.context = self;
}

void fldigi_answer(void *context, const char *agent, const char *body, size_t count, FILE *reply)
{
    fldigi *self = context;
    static const char tlf_library[] = "Xmlrpc-c/";
    self->caller_may_be_tlf = strncmp(agent, tlf_library, strlen(tlf_library)) == 0;
    rpc_answer(&self->server, body, count, reply);
}
