#include "net/spot_server.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "net/cluster_login.h"
#include "sys/tcp.h"

#define PROMPT "Please enter your callsign: "
#define FULL "Sorry, too many are connected. Try again later.\r\n"

enum {
    SYSTEM_BUFFER_BYTES = 32 * 1024,
    /* Limits on one call of spot_server_serve(), so that a flood takes a bounded time. */
    MAX_BYTES_HEARD = 512,
    MAX_ARRIVALS = 32,
    MESSAGE_BYTES = 128
};

typedef struct {
    int fd; /* -1 for a free place */
    double arrived_s;
    cluster_login login;
    bool is_greeted;
    bool is_half_closed; /* it has shut its side, as netcat does, but may still be reading */
    uint64_t next_line;  /* once it is greeted */
    char message[MESSAGE_BYTES];
    size_t length, sent; /* bytes of `message` */
} client;

struct spot_server {
    int listener;
    char address[SOCKET_NAME_BYTES];
    char node[CLUSTER_WORD_SIZE];
    double now_s;
    struct {
        spot_line line;
        double posted_s;
    } backlog[SPOT_BACKLOG_LINES];
    uint64_t line_count;
    client clients[SPOT_MAX_CLIENTS];
};

spot_server *spot_server_open(const char *address, const char *node, rtty_error *error)
{
    spot_server *self = calloc(1, sizeof *self);
    if (!self) {
        out_of_memory(error);
        return NULL;
    }
    self->listener = socket_listen(address, SOCKET_TCP, self->address, error);
    if (self->listener < 0) {
        free(self);
        return NULL;
    }
    snprintf(self->node, sizeof self->node, "%s", node);
    for (size_t i = 0; i < SPOT_MAX_CLIENTS; i++)
        self->clients[i].fd = -1;
    return self;
}

const char *spot_server_address(const spot_server *self)
{
    return self->address;
}

void spot_server_post(spot_server *self, const spot_line *line, double now_s)
{
    const size_t at = self->line_count++ % SPOT_BACKLOG_LINES;
    self->backlog[at].line = *line;
    self->backlog[at].posted_s = now_s;
}

static void hang_up(client *peer)
{
    socket_close(peer->fd);
    peer->fd = -1;
}

/*
 * Finds a place for a new client. If none is free, it takes that of the oldest client that has not
 * logged in or may have gone. NULL if there is no such client.
 */
static client *find_place(spot_server *self)
{
    client *place = NULL;
    for (client *each = self->clients; each < self->clients + SPOT_MAX_CLIENTS; each++) {
        if (each->fd < 0)
            return each;
        if ((!each->is_greeted || each->is_half_closed) &&
            (!place || each->arrived_s < place->arrived_s))
            place = each;
    }
    return place;
}

static void admit(spot_server *self)
{
    for (int arrivals = 0; arrivals < MAX_ARRIVALS; arrivals++) {
        const int fd = tcp_accept(self->listener, SYSTEM_BUFFER_BYTES);
        if (fd < 0)
            return;
        client *place = find_place(self);
        if (place) {
            hang_up(place);
            *place = (client){
                .fd = fd, .arrived_s = self->now_s, .message = PROMPT, .length = strlen(PROMPT)};
        } else {
            tcp_send(fd, FULL, strlen(FULL));
            socket_close(fd);
        }
    }
}

/* Half the backlog at most, so that a new client is not on the brink of being dropped. */
static uint64_t first_to_replay(const spot_server *self)
{
    uint64_t first = self->line_count;
    while (first > 0 && self->line_count - first < SPOT_BACKLOG_LINES / 2 &&
           self->backlog[(first - 1) % SPOT_BACKLOG_LINES].posted_s > self->now_s - SPOT_REPLAY_S)
        first--;
    return first;
}

/*
 * Puts the client's next line in its `message`, or returns false if there is none. No line may hold
 * "login", which CQRLOG would answer. Only a spot may hold "DX de", so the prompt leaves out the
 * client's call, which may end in DX.
 */
static bool compose(const spot_server *self, client *peer)
{
    int length = 0;
    if (!peer->is_greeted && *peer->login.call) {
        peer->is_greeted = true;
        peer->next_line = first_to_replay(self);
        length = snprintf(peer->message, sizeof peer->message,
                          "\r\nHello %s, this is rtty-tu. BYE ends the session.\r\nde %s-# >\r\n",
                          peer->login.call, self->node);
    } else if (peer->is_greeted && peer->next_line < self->line_count) {
        length = snprintf(peer->message, sizeof peer->message, "%s\r\n",
                          self->backlog[peer->next_line++ % SPOT_BACKLOG_LINES].line.text);
    }
    peer->length = (size_t)length;
    peer->sent = 0;
    return length > 0;
}

static void read_client(client *peer)
{
    char bytes[MAX_BYTES_HEARD];
    const ptrdiff_t count = peer->is_half_closed ? 0 : tcp_receive(peer->fd, bytes, sizeof bytes);
    if (count == TCP_CLOSED)
        peer->is_half_closed = true;
    else
        cluster_login_take(&peer->login, bytes, (size_t)count);
}

/* False if the client is to be dropped. */
static bool serve_client(const spot_server *self, client *peer)
{
    read_client(peer);
    if (peer->is_greeted && self->line_count - peer->next_line > SPOT_BACKLOG_LINES)
        return false;
    while (peer->sent < peer->length || compose(self, peer)) {
        const ptrdiff_t count =
            tcp_send(peer->fd, peer->message + peer->sent, peer->length - peer->sent);
        if (count == TCP_CLOSED)
            return false;
        if (count == 0)
            break;
        peer->sent += (size_t)count;
    }
    return !peer->login.is_leaving &&
           (peer->is_greeted ||
            (!peer->is_half_closed && self->now_s < peer->arrived_s + SPOT_LOGIN_WAIT_S));
}

void spot_server_serve(spot_server *self, double now_s)
{
    self->now_s = now_s;
    admit(self);
    for (client *each = self->clients; each < self->clients + SPOT_MAX_CLIENTS; each++)
        if (each->fd >= 0 && !serve_client(self, each))
            hang_up(each);
}

void spot_server_close(spot_server *self)
{
    if (!self)
        return;
    spot_server_serve(self, self->now_s);
    for (size_t i = 0; i < SPOT_MAX_CLIENTS; i++)
        hang_up(&self->clients[i]);
    socket_close(self->listener);
    free(self);
}
