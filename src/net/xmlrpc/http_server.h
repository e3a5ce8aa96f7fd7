/*
 * The HTTP beneath XML-RPC, for a server that can key a transmitter.
 *
 * It runs in its caller's thread and never waits for a client, so one that stalls delays nothing. A
 * connection that takes too long is closed, and when there are too many the one nearest to its time
 * limit is closed.
 *
 * Any web page can make a browser post to this computer. Such a request has an Origin header or,
 * with DNS rebinding, a Host header that is not ours. No logger sends either, so both are refused.
 */
#ifndef NET_XMLRPC_HTTP_SERVER_H
#define NET_XMLRPC_HTTP_SERVER_H

#include <stdbool.h>
#include <stdio.h>

#include "rtty/error.h"

enum { HTTP_MOST_BODY_BYTES = 16384, HTTP_MOST_CLIENTS = 32 };

typedef struct http_server http_server;

/* Writes to `reply` the XML that answers a POST. `agent` is the start of its User-Agent, or empty.
 */
typedef void http_handler(void *context, const char *agent, const char *body, size_t count,
                          FILE *reply);

/* `address` is as for socket_listen(), and is kept. */
http_server *http_server_open(const char *address, http_handler *handler, void *context,
                              rtty_error *error);
const char *http_server_address(const http_server *self);
/* Does what can be done for each client now; with nothing to do, first waits up to `wait_s`. */
void http_server_run(http_server *self, double wait_s);
/* Whether more clients are waiting to be let in. */
bool http_server_has_backlog(const http_server *self);
void http_server_close(http_server *self);

#endif
