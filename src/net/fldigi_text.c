/* The calls that read the traffic, and those that send. */
#include "base/numbers.h"
#include "net/fldigi_calls.h"
#include "sys/clock.h"

_Static_assert((int)RPC_MOST_BYTES >= (int)LOGGER_TEXT_BYTES, "a result must hold all the text");

static bool give_room(rpc_call *call, size_t count)
{
    call->result = (rpc_value){.bytes = call->room, .count = count};
    return true;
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

static bool add_tx(void *context, rpc_call *call)
{
    const rpc_value *text = &call->arguments[0];
    return logger_queue_add(&((fldigi *)context)->queue, text->bytes, text->count, &call->fault);
}

static bool clear_tx(void *context, rpc_call *call)
{
    (void)call;
    logger_queue_clear(&((fldigi *)context)->queue);
    return true;
}

/*
 * fldigi's main.tx never gives a fault, so no logger expects one. Any trouble goes to the operator
 * instead.
 */
static bool transmit(void *context, rpc_call *call)
{
    (void)call;
    logger_queue_transmit(&((fldigi *)context)->queue);
    return true;
}

static bool tune_up(void *context, rpc_call *call)
{
    (void)call;
    station_send_carrier(station_of(context));
    return true;
}

static bool stop(void *context, rpc_call *call)
{
    (void)call;
    logger_queue_abort(&((fldigi *)context)->queue);
    return true;
}

static bool get_trx_state(void *context, rpc_call *call)
{
    return give_text(call, station_of(context)->state == STATION_RECEIVING ? "RX" : "TX");
}

static bool get_trx_status(void *context, rpc_call *call)
{
    const station *our_station = station_of(context);
    return give_text(call, our_station->state == STATION_RECEIVING ? "rx"
                           : our_station->sends_carrier            ? "tune"
                                                                   : "tx");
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
    {"main.tune", "n:n", "Keys, and sends steady mark until main.rx", tune_up},
    {"main.rx", "n:n", "Unkeys at once, and discards what is unsent", stop},
    {"main.abort", "n:n", "As main.rx", stop},
    {"main.get_trx_state", "s:n", "RX or TX", get_trx_state},
    {"main.get_trx_status", "s:n", "rx, tx or tune", get_trx_status},
};

const rpc_table fldigi_text_calls = {methods, COUNT_OF(methods)};
