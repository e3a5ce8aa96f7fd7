/*
 * Serves spots as a DX cluster does.
 *
 * The latest lines are kept once, in a ring, and each client has only its position in the ring.
 * Nothing waits on a socket, and nothing that a client says after its call is answered. So no
 * client can stall the caller or make it use more memory.
 */
#ifndef NET_SPOT_SERVER_H
#define NET_SPOT_SERVER_H

#include "rtty/error.h"
#include "skim/spot.h"

typedef struct spot_server spot_server;

enum {
    SPOT_MAX_CLIENTS = 200,
    SPOT_BACKLOG_LINES = 1024, /* a client that falls further behind is dropped */
    SPOT_LOGIN_WAIT_S = 60,    /* a client that gives no call in this long is dropped */
    SPOT_REPLAY_S = 600        /* a new client is sent the spots that are newer than this */
};

/* `address` is as for socket_listen(), and `node` is the call that the server goes by. */
spot_server *spot_server_open(const char *address, const char *node, rtty_error *error);
const char *spot_server_address(const spot_server *self);
/* `now_s` is by any clock that never steps. */
void spot_server_post(spot_server *self, const spot_line *line, double now_s);
/* Does what can be done at once. Call it several times a second. */
void spot_server_serve(spot_server *self, double now_s);
/* Serves once more, and hangs up. `self` may be NULL. */
void spot_server_close(spot_server *self);

#endif
