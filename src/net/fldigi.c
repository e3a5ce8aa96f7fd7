#include "net/fldigi.h"

#include <string.h>
#include <strings.h>

#include "base/error.h"
#include "base/limits.h"
#include "base/numbers.h"
#include "code/text.h"
#include "sys/clock.h"

_Static_assert((int)RPC_MOST_BYTES >= (int)LOGGER_TEXT_BYTES, "a result must hold all the text");

static station *station_of(void *context)
{
    return ((fldigi *)context)->radio;
}

static bool give(rpc_call *call, const char *text)
{
    call->result.bytes = text;
    return true;
}

static bool give_room(rpc_call *call, size_t count)
{
    call->result = (rpc_value){.bytes = call->room, .count = count};
    return true;
}

static bool pass_on_message(const station *radio, rpc_call *call)
{
    call->fault = radio->message;
    return false;
}

static bool get_rx_length(void *context, rpc_call *call)
{
    fldigi *self = context;
    call->result.number = (double)logger_text_length(&self->traffic, monotonic_s());
    return true;
}

static bool get_rx(void *context, rpc_call *call)
{
    const fldigi *self = context;
    const uint64_t start = (uint64_t)fmax(call->arguments[0].number, 0);
    const double count = call->arguments[1].number;
    return give_room(call, logger_text_part(&self->traffic, start,
                                            count < 0 ? UINT64_MAX : (uint64_t)count, call->room));
}

static bool give_news(fldigi *self, text_reader reader, rpc_call *call)
{
    return give_room(call, logger_text_news(&self->traffic, reader, call->room));
}

static bool get_received(void *context, rpc_call *call)
{
    return give_news(context, READER_RECEIVED, call);
}

static bool get_sent(void *context, rpc_call *call)
{
    return give_news(context, READER_SENT, call);
}

static bool get_both(void *context, rpc_call *call)
{
    return give_news(context, READER_BOTH, call);
}

static bool clear_rx(void *context, rpc_call *call)
{
    (void)call;
    logger_text_clear(&((fldigi *)context)->traffic);
    return true;
}

static size_t length_before_receive(const rpc_value *text)
{
    for (size_t i = 0; i + 1 < text->count; i++)
        if (text->bytes[i] == '^' && (text->bytes[i + 1] == 'r' || text->bytes[i + 1] == 'R'))
            return i;
    return text->count;
}

static bool add_tx(void *context, rpc_call *call)
{
    station *radio = station_of(context);
    const rpc_value *text = &call->arguments[0];
    const size_t length = length_before_receive(text);
    const size_t waiting = outbox_waiting(&radio->typed);
    text_decoder decoder = {0};
    for (size_t i = 0; i <= length; i++) {
        const text_characters next =
            i < length ? text_decode(&decoder, (uint8_t)text->bytes[i]) : text_decode_end(&decoder);
        for (size_t n = 0; n < next.count; n++)
            station_type(radio, next.at[n]);
    }
    if (outbox_is_full(&radio->typed)) {
        outbox_erase_after(&radio->typed, waiting);
        return refuse(&call->fault, "too much text is waiting: send or clear some of it");
    }
    if (length < text->count)
        outbox_mark_receive(&radio->typed);
    return true;
}

static bool clear_tx(void *context, rpc_call *call)
{
    (void)call;
    outbox_erase(&station_of(context)->typed, ERASE_ALL);
    return true;
}

/* A logger cannot see text that is left waiting, which would go out in place of its next. */
static bool transmit(void *context, rpc_call *call)
{
    station *radio = station_of(context);
    if (station_transmit(radio, UNSENT_IS_DROPPED))
        return true;
    clear_tx(context, call);
    return pass_on_message(radio, call);
}

static bool stop(void *context, rpc_call *call)
{
    station_abort(station_of(context));
    return clear_tx(context, call);
}

static bool get_trx_state(void *context, rpc_call *call)
{
    return give(call, station_of(context)->state == STATION_RECEIVING ? "RX" : "TX");
}

static bool get_trx_status(void *context, rpc_call *call)
{
    return give(call, station_of(context)->state == STATION_RECEIVING ? "rx" : "tx");
}

static bool get_carrier(void *context, rpc_call *call)
{
    const rtty_signal signal = tuning_received(&station_of(context)->tuned);
    call->result.number = round(centre_hz_of(&signal));
    return true;
}

static bool set_carrier(void *context, rpc_call *call)
{
    station *radio = station_of(context);
    get_carrier(context, call);
    tuning wanted = radio->tuned;
    tuning_move_receiver(&wanted, wanted.receive.offset_hz + call->arguments[0].number -
                                      call->result.number);
    wanted.transmit.offset_hz = wanted.receive.offset_hz;
    return station_retune(radio, &wanted) || pass_on_message(radio, call);
}

static bool get_modem(void *context, rpc_call *call)
{
    (void)context;
    return give(call, "RTTY");
}

static bool set_modem(void *context, rpc_call *call)
{
    if (strcasecmp(call->arguments[0].bytes, "RTTY") != 0)
        return refuse(&call->fault, "there is no such modem here: use RTTY");
    return get_modem(context, call);
}

static bool get_dial(void *context, rpc_call *call)
{
    call->result.number = ((fldigi *)context)->dial_hz;
    return true;
}

static bool set_dial(void *context, rpc_call *call)
{
    const double dial_hz = call->arguments[0].number;
    /* Tlf takes the carrier from a dial that reads 0 until its radio has answered. */
    if (!check_range(&call->fault, "a frequency", dial_hz, -MAX_RADIO_HZ, MAX_RADIO_HZ, "Hz"))
        return false;
    get_dial(context, call);
    ((fldigi *)context)->dial_hz = fmax(dial_hz, 0);
    return true;
}

static bool set_field(char field[LOGGER_FIELD_BYTES], rpc_call *call)
{
    const rpc_value *text = &call->arguments[0];
    if (text->count >= LOGGER_FIELD_BYTES)
        return refuse(&call->fault, "that is too long: keep it under %d bytes", LOGGER_FIELD_BYTES);
    memcpy(field, text->bytes, text->count + 1);
    return true;
}

static bool get_rig_mode(void *context, rpc_call *call)
{
    return give(call, ((fldigi *)context)->rig_mode);
}

static bool set_rig_mode(void *context, rpc_call *call)
{
    return set_field(((fldigi *)context)->rig_mode, call);
}

/* Mark is the higher frequency on the air. A radio in its own RTTY mode shows it on the dial. */
static bool get_mark_khz(void *context, rpc_call *call)
{
    const fldigi *self = context;
    const rtty_signal signal = tuning_received(&self->radio->tuned);
    double mark_hz = self->dial_hz;
    if (strstr(self->rig_mode, "LSB"))
        mark_hz -= fmin(signal.mark_hz, signal.space_hz);
    else if (!strstr(self->rig_mode, "RTTY"))
        mark_hz += fmax(signal.mark_hz, signal.space_hz);
    snprintf(call->room, sizeof call->room, "%.3f", self->dial_hz > 0 ? mark_hz / 1000 : 0);
    return give(call, call->room);
}

static bool get_call(void *context, rpc_call *call)
{
    const char *other = station_of(context)->config.who.other;
    return give(call, strlen(other) < LOGGER_FIELD_BYTES ? other : "");
}

static bool set_call(void *context, rpc_call *call)
{
    char text[LOGGER_FIELD_BYTES];
    return set_field(text, call) &&
           call_parse(text, station_of(context)->config.who.other, &call->fault);
}

static bool get_exchange(void *context, rpc_call *call)
{
    return give(call, ((fldigi *)context)->exchange);
}

static bool set_exchange(void *context, rpc_call *call)
{
    return set_field(((fldigi *)context)->exchange, call);
}

static bool clear_log(void *context, rpc_call *call)
{
    (void)call;
    fldigi *self = context;
    *self->exchange = *self->radio->config.who.other = '\0';
    return true;
}

static bool get_name(void *context, rpc_call *call)
{
    (void)context;
    return give(call, "rtty-tu");
}

static bool get_version(void *context, rpc_call *call)
{
    (void)context;
    return give(call, RTTY_VERSION);
}

static bool get_name_and_version(void *context, rpc_call *call)
{
    (void)context;
    return give(call, "rtty-tu " RTTY_VERSION);
}

#define EMPTY(name)                                                                                \
    {                                                                                              \
        name, "s:n", "Always empty", NULL                                                          \
    }

static const rpc_method methods[] = {
    {"text.get_rx_length", "i:n", "The length of the traffic", get_rx_length},
    {"text.get_rx", "6:ii", "The traffic from a place, for a count or -1 for all", get_rx},
    {"text.clear_rx", "n:n", "Empties the traffic", clear_rx},
    {"rx.get_data", "6:n", "What has been received since the last call", get_received},
    {"tx.get_data", "6:n", "What has been sent since the last call", get_sent},
    {"rxtx.get_data", "6:n", "All traffic since the last call", get_both},
    {"text.add_tx", "n:s", "Queues text, in which ^r returns to receive", add_tx},
    {"text.add_tx_queu", "n:s", "As text.add_tx", add_tx},
    {"text.add_tx_bytes", "n:6", "As text.add_tx", add_tx},
    {"text.clear_tx", "n:n", "Discards the text that is waiting", clear_tx},
    {"main.tx", "n:n", "Keys the transmitter", transmit},
    {"main.rx", "n:n", "Unkeys at once, and discards what is unsent", stop},
    {"main.abort", "n:n", "As main.rx", stop},
    {"main.get_trx_state", "s:n", "RX or TX", get_trx_state},
    {"main.get_trx_status", "s:n", "rx or tx", get_trx_status},
    {"modem.get_carrier", "i:n", "The middle of the receiver's tones in Hz", get_carrier},
    {"modem.set_carrier", "i:i", "Tunes both directions, and gives the old value", set_carrier},
    {"modem.get_name", "s:n", "RTTY", get_modem},
    {"modem.get_mode", "s:n", "RTTY", get_modem},
    EMPTY("modem.get_submode"),
    {"modem.set_by_name", "s:s", "Takes only RTTY", set_modem},
    {"rig.get_frequency", "d:n", "The dial in Hz, as it was set", get_dial},
    {"rig.set_frequency", "d:d", "Notes the dial, and gives the old value", set_dial},
    {"rig.get_mode", "s:n", "The radio's mode, as it was set", get_rig_mode},
    {"rig.set_mode", "n:s", "Notes the radio's mode", set_rig_mode},
    {"rig.set_modes", "n:A", "Does nothing", NULL},
    {"log.get_frequency", "s:n", "The radio frequency of mark in kHz", get_mark_khz},
    {"log.get_call", "s:n", "The other station's call", get_call},
    {"log.set_call", "n:s", "Sets the other station's call", set_call},
    {"log.get_exchange", "s:n", "The exchange, as it was set", get_exchange},
    {"log.set_exchange", "n:s", "Notes the exchange", set_exchange},
    {"log.clear", "n:n", "Forgets the call and the exchange", clear_log},
    EMPTY("log.get_serial_number"),
    EMPTY("log.get_date_on"),
    EMPTY("log.get_time_on"),
    EMPTY("log.get_time_off"),
    EMPTY("log.get_name"),
    EMPTY("log.get_rst_in"),
    EMPTY("log.get_rst_out"),
    EMPTY("log.get_state"),
    EMPTY("log.get_province"),
    EMPTY("log.get_qth"),
    EMPTY("log.get_notes"),
    EMPTY("log.get_locator"),
    {"fldigi.name", "s:n", "The program's name", get_name},
    {"fldigi.version", "s:n", "Its version", get_version},
    {"fldigi.name_version", "s:n", "Both", get_name_and_version},
    {"fldigi.list", "A:n", "This list", NULL},
};

void fldigi_init(fldigi *self, station *radio)
{
    memset(self, 0, sizeof *self);
    self->radio = radio;
    logger_text_init(&self->traffic);
    snprintf(self->rig_mode, sizeof self->rig_mode, "USB");
    self->server.methods = methods;
    self->server.method_count = COUNT_OF(methods);
    self->server.context = self;
}

void fldigi_answer(void *context, const char *body, size_t count, FILE *reply)
{
    rpc_answer(&((fldigi *)context)->server, body, count, reply);
}
