/*
 * The keying follows the real clock, and a character is taken from the queue only as the one
 * before it ends, so that an abort has next to nothing to take back.
 */
#include "cli/morse/listen.h"

#include <stdlib.h>

#include "cli/messages.h"
#include "cw/keyer/sender.h"
#include "net/cwdaemon.h"
#include "sys/clock.h"
#include "sys/interrupt.h"
#include "sys/udp.h"

#define BUSY_TICK_S 0.005
#define IDLE_TICK_S 0.1
#define CARD_CUSHION_S 0.12
/* After a longer halt, as by Ctrl-Z or a stalled output, whoever sent a packet may have gone. */
#define LONGEST_HALT_S 2.0

/* One item's edges: a character may be spelt with several, and none has over seven elements. */
enum { MAX_EDGES = 2 * 7 * (LATIN_MAX_SPELLING + MAX_PROSIGN_LETTERS) };
enum { MAX_PACKETS_A_TICK = 64 }; /* so that a flood cannot hold up the keying */

typedef struct {
    cwdaemon daemon;
    const morse_plan *plan;
    morse_output *output;
    morse_sender sender;

    int64_t now_ns;
    cwdaemon_settings settings;  /* of the item that is going out */
    int64_t edges_ns[MAX_EDGES]; /* even ones are downs */
    size_t edges_made, edges_sent;
    double reply_due_s[CWDAEMON_REPLIES]; /* when to send each reply whose text is written out */
    uint64_t replies_owed;
    int socket_fd;
    double attended_s; /* when the keying was last brought up to date, by monotonic_s() */
    bool ptt_held, leaving;
} server;

static void keep_edge(void *context, int64_t time_ns, bool down)
{
    (void)down;
    server *self = context;
    self->edges_ns[self->edges_made++] = time_ns;
}

static void answer(const server *self, const cwdaemon_peer *peer, const char *text)
{
    udp_send(self->socket_fd, text, peer->address, peer->length);
}

/* Call this only as an item's first mark starts. Until then the last item's tone is dying away. */
static void change_tone(server *self)
{
    morse_air *keying = &self->output->air;
    const cwdaemon_settings *settings = &self->settings;
    morse_air_advance(keying, self->now_ns, NULL);
    /* A pitch that the sample rate cannot carry leaves the old one. */
    sounder_tune(&keying->tone, settings->pitch_hz, 0, NULL);
    keying->tone.amplitude = settings->pitch_hz > 0 ? settings->volume * self->plan->amplitude : 0;
}

static void owe_reply(server *self)
{
    air *output = self->output->air.output;
    const double unheard_s =
        output && air_is_live(output) ? air_queued_s(output) + CARD_CUSHION_S : 0;
    self->reply_due_s[self->replies_owed++ % CWDAEMON_REPLIES] = monotonic_s() + unheard_s;
}

static void start_item(server *self, const cwdaemon_item *item)
{
    morse_sender *sender = &self->sender;
    self->settings = item->settings;
    self->daemon.tuning = item->kind == CWDAEMON_TUNE;
    self->output->air.lead_s = item->settings.lead_s;
    morse_timing_set(&sender->timing, &item->settings.style, NULL);
    self->edges_made = self->edges_sent = 0;
    sender->next_ns = later(sender->next_ns, self->now_ns);
    if (item->kind == CWDAEMON_CHARACTER) {
        sender_put(sender, item->value);
    } else if (item->kind == CWDAEMON_PROSIGN) {
        sender_put_sign(sender, item->letters);
    } else if (item->kind == CWDAEMON_TUNE) {
        sender_put_mark(sender, item->value * NS_PER_S);
    } else if (item->kind == CWDAEMON_REPLY) {
        owe_reply(self);
    } else if ((self->ptt_held = item->value)) {
        morse_air_begin(&self->output->air);
    }
    sender->next_ns +=
        item->extra_units * (sender->timing.dot_ns + sender->timing.element_space_ns) / 2;
}

static bool has_work(const server *self)
{
    return self->edges_sent < self->edges_made || self->daemon.items_taken < self->daemon.items_put;
}

static bool key_up_to(server *self, int64_t time_ns, rtty_error *error)
{
    while (has_work(self)) {
        if (self->edges_sent == self->edges_made) {
            start_item(self, cwdaemon_next_item(&self->daemon));
        } else if (self->edges_ns[self->edges_sent] <= time_ns) {
            self->now_ns = self->edges_ns[self->edges_sent];
            self->output->air.held = true;
            if (self->edges_sent == 0)
                change_tone(self);
            morse_output_key(self->output, self->now_ns, self->edges_sent++ % 2 == 0);
            self->daemon.tuning &= self->edges_sent < self->edges_made;
        } else {
            break;
        }
    }
    self->now_ns = time_ns;
    self->output->air.held = self->ptt_held || has_work(self);
    /*
     * Time spent waiting for the radio or the lead does not count towards LONGEST_HALT_S, but time
     * spent waiting to print the echo does.
     */
    morse_air_advance(&self->output->air, time_ns, NULL);
    self->attended_s = monotonic_s();
    return morse_output_advance(self->output, time_ns, error);
}

static void send_due_replies(server *self)
{
    while (self->daemon.replies_taken < self->replies_owed &&
           self->reply_due_s[self->daemon.replies_taken % CWDAEMON_REPLIES] <= monotonic_s()) {
        const cwdaemon_reply *reply = cwdaemon_next_reply(&self->daemon);
        answer(self, &reply->peer, reply->text);
    }
}

static void abort_sending(server *self)
{
    cwdaemon_discard(&self->daemon);
    morse_air_abort(&self->output->air);
    if (self->edges_sent % 2)
        echo_key(&self->output->echo, self->now_ns, false);
    self->edges_made = self->edges_sent = 0;
    self->ptt_held = self->daemon.tuning = false;
    self->sender.mark_end_ns = earlier(self->sender.mark_end_ns, self->now_ns);
    self->sender.next_ns = self->sender.mark_end_ns + self->sender.timing.word_space_ns;
    for (const cwdaemon_reply *reply; (reply = cwdaemon_next_reply(&self->daemon));)
        answer(self, &reply->peer, "break\r\n");
    self->replies_owed = self->daemon.replies_taken;
}

/* Makes the tune's one mark again, with the same start, so that the carrier is not broken. */
static void retune(server *self)
{
    const int64_t start_ns = self->edges_ns[0];
    const int64_t sent_ns = later(0, self->now_ns - start_ns);
    self->edges_made = 0;
    self->sender.next_ns = start_ns;
    sender_put_mark(&self->sender, sent_ns + self->daemon.retune_s * NS_PER_S);
}

/* Returns whether more may be waiting. */
static bool take_packets(server *self)
{
    for (unsigned i = 0; i < MAX_PACKETS_A_TICK && !self->leaving; i++) {
        char packet[CWDAEMON_MAX_PACKET + 1]; /* a longer one is cut to this, and so refused */
        cwdaemon_peer peer = {.length = sizeof peer.address};
        size_t count = sizeof packet;
        if (!udp_receive(self->socket_fd, packet, &count, peer.address, &peer.length))
            return false;
        const cwdaemon_result result = cwdaemon_take(&self->daemon, packet, count, &peer);
        if (result == CWDAEMON_IGNORED)
            print_status("ignored a packet that is malformed, out of range or of no use here");
        else if (result == CWDAEMON_FULL)
            print_note("ignored a packet, as too much is waiting to be sent");
        else if (result == CWDAEMON_RETUNE)
            retune(self);
        else if (result != CWDAEMON_TAKEN)
            abort_sending(self);
        self->leaving = result == CWDAEMON_EXIT;
    }
    return !self->leaving;
}

/* Discards the text of the packets that waited through a halt, but keeps their settings. */
static void drop_stale_requests(server *self)
{
    while (take_packets(self) && !interrupted())
        continue;
    if (has_work(self))
        print_note("dropped what was waiting to be sent while this program was held up");
    abort_sending(self);
    self->attended_s = monotonic_s();
}

static bool keep_sending(server *self, rtty_error *error)
{
    morse_air *keying = &self->output->air;
    if (monotonic_s() - self->attended_s > LONGEST_HALT_S)
        drop_stale_requests(self);
    if (key_up_to(self, morse_air_clock_ns(keying), error))
        return true;
    if (!morse_air_recover(keying))
        return false;
    print_note("%s", error->message);
    abort_sending(self);
    return true;
}

static bool serve(server *self, rtty_error *error)
{
    const morse_air *keying = &self->output->air;
    while (!self->leaving && !interrupted()) {
        const bool busy = has_work(self) || keying->sending ||
                          self->daemon.replies_taken < self->daemon.replies_put;
        udp_wait(self->socket_fd, busy ? BUSY_TICK_S : IDLE_TICK_S);
        if (!keep_sending(self, error))
            return false;
        send_due_replies(self);
        take_packets(self);
    }
    abort_sending(self);
    const char *left_out = omissions_describe(&self->sender.left_out);
    if (left_out)
        print_note("%s", left_out);
    return true;
}

bool cw_listen(const char *address, const morse_style *style, const morse_plan *plan,
               morse_output *output, rtty_error *error)
{
    server *self = calloc(1, sizeof *self);
    if (!self)
        return out_of_memory(error);
    self->plan = plan;
    self->output = output;
    self->sender = (morse_sender){.on_key = keep_edge, .context = self};
    self->daemon.settings = self->daemon.defaults = (cwdaemon_settings){
        .style = *style, .pitch_hz = plan->pitch_hz, .volume = 1, .lead_s = plan->lead_s};
    /* A key line has a delay of its own, which is cushion enough. */
    output->air.cushion_s = plan->sounds ? CARD_CUSHION_S : 0;

    char bound[SOCKET_NAME_BYTES];
    self->socket_fd = socket_listen(address, SOCKET_UDP, bound, error);
    bool done = self->socket_fd >= 0 && morse_output_open(output, plan, error);
    if (done) {
        interrupt_is_normal_end();
        print_status("listening on %s; Ctrl-C stops", bound);
        self->attended_s = monotonic_s();
        done = serve(self, error);
    }
    socket_close(self->socket_fd);
    free(self);
    return done;
}
