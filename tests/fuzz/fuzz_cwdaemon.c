/* cwdaemon's packets, in memory, with a separator byte between each two. */
#include "cw/keyer/sender.h"
#include "fuzz/key_check.h"
#include "net/cwdaemon.h"

/* Separators that never occur in UTF-8. THEN_SEND empties the queue, and THEN_WAIT lets it fill. */
enum { THEN_SEND = 0xFF, THEN_WAIT = 0xFE };

static void send_item(const cwdaemon_item *item, morse_sender *sender)
{
    REQUIRE(morse_timing_set(&sender->timing, &item->settings.style, NULL));
    REQUIRE(item->settings.volume >= 0 && item->settings.volume <= 1);
    REQUIRE(item->settings.lead_s >= 0 && item->settings.lead_s < 1);
    if (item->kind == CWDAEMON_CHARACTER)
        sender_put(sender, item->value);
    else if (item->kind == CWDAEMON_PROSIGN)
        sender_put_sign(sender, item->letters);
    else if (item->kind == CWDAEMON_TUNE)
        sender_put_mark(sender, item->value * NS_PER_S);
}

static void send_queue(cwdaemon *server, morse_sender *sender)
{
    for (const cwdaemon_item *item; (item = cwdaemon_next_item(server));) {
        send_item(item, sender);
        if (item->kind == CWDAEMON_REPLY) {
            const cwdaemon_reply *reply = cwdaemon_next_reply(server);
            REQUIRE(reply && strlen(reply->text) >= 2);
            REQUIRE(strcmp(reply->text + strlen(reply->text) - 2, "\r\n") == 0);
        }
    }
    REQUIRE(!cwdaemon_next_reply(server));
}

static void take_packet(cwdaemon *server, const uint8_t *packet, size_t count)
{
    static const cwdaemon_peer peer = {0};
    const uint64_t items_before = server->items_put;
    const double wpm_before = server->settings.style.wpm;
    const cwdaemon_result result = cwdaemon_take(server, packet, count, &peer);
    REQUIRE(server->items_put - server->items_taken <= CWDAEMON_ITEMS);
    REQUIRE(server->replies_put - server->replies_taken <= CWDAEMON_REPLIES);
    if (result == CWDAEMON_IGNORED || result == CWDAEMON_FULL)
        REQUIRE(server->items_put == items_before && server->settings.style.wpm == wpm_before);
    if (result == CWDAEMON_ABORT || result == CWDAEMON_EXIT) {
        REQUIRE(!cwdaemon_next_item(server));
        while (cwdaemon_next_reply(server))
            continue;
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    static cwdaemon server;
    memset(&server, 0, sizeof server);
    server.settings = server.defaults = (cwdaemon_settings){MORSE_STYLE_DEFAULTS, 700, 1, 0};
    key_check key = {0};
    morse_sender sender = {.on_key = check_key, .context = &key};

    for (size_t start = 0, end = 0; end <= count; end++) {
        if (end < count && bytes[end] != THEN_SEND && bytes[end] != THEN_WAIT)
            continue;
        take_packet(&server, bytes + start, end - start);
        if (end == count || bytes[end] == THEN_SEND)
            send_queue(&server, &sender);
        start = end + 1;
    }
    REQUIRE(!key.down);
    return 0;
}
