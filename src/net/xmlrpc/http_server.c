#include "net/xmlrpc/http_server.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/error.h"
#include "base/numbers.h"
#include "net/xmlrpc/microhttpd.h"
#include "sys/clock.h"
#include "sys/tcp.h"

/* The library's own time-out starts again at every byte, so a trickle would never meet it. */
static const double REQUEST_LIMIT_S = 5;
static const double IDLE_LIMIT_S = 60; /* from one reply to the end of the next headers */
enum { TOO_LARGE = 413 };              /* the library's name for it depends on the release */
enum { SPARE_PLACES = 4 }; /* for new clients, while the library is still closing old ones */

typedef struct {
    struct MHD_Connection *connection; /* NULL for a free place */
    int fd;
    double closes_s; /* INFINITY once we have hung up */
    char agent[32];
    size_t count;
    char body[HTTP_MOST_BODY_BYTES];
} http_client;

struct http_server {
    microhttpd_calls library;
    struct MHD_Daemon *daemon;
    int listener;
    const char *told_address;
    char address[SOCKET_NAME_BYTES];
    http_handler *handler;
    void *context;
    http_client clients[HTTP_MOST_CLIENTS + SPARE_PLACES];
};

static http_client *client_of(http_server *self, const struct MHD_Connection *connection)
{
    for (size_t i = 0; i < COUNT_OF(self->clients); i++)
        if (self->clients[i].connection == connection)
            return &self->clients[i];
    return NULL;
}

static void hang_up(http_client *client)
{
    tcp_hang_up(client->fd);
    client->closes_s = INFINITY;
}

/*
 * When the server is full, closes the connection that is nearest to its time limit. Stalled clients
 * could otherwise keep out one that has come to unkey.
 */
static void make_way(http_server *self, const http_client *newcomer)
{
    http_client *stalest = NULL;
    size_t others = 0;
    for (http_client *each = self->clients; each < self->clients + COUNT_OF(self->clients);
         each++) {
        if (each == newcomer || !each->connection || isinf(each->closes_s))
            continue;
        others++;
        if (!stalest || each->closes_s < stalest->closes_s)
            stalest = each;
    }
    if (others >= HTTP_MOST_CLIENTS)
        hang_up(stalest);
}

static void on_connection(void *context, struct MHD_Connection *connection, void **unused,
                          enum MHD_ConnectionNotificationCode change)
{
    (void)unused;
    http_server *self = context;
    const bool opens = change == MHD_CONNECTION_NOTIFY_STARTED;
    http_client *client = client_of(self, opens ? NULL : connection);
    if (!client)
        return;
    client->connection = opens ? connection : NULL;
    if (!opens)
        return;
    client->fd = self->library.get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)
                     ->connect_fd;
    client->closes_s = monotonic_s() + REQUEST_LIMIT_S;
    make_way(self, client);
}

/* The length of HOST in HOST[:PORT], where an IPv6 address is in brackets. */
static size_t host_length(const char *address)
{
    const char *bracket = *address == '[' ? strchr(address, ']') : NULL;
    return bracket ? (size_t)(bracket + 1 - address) : strcspn(address, ":");
}

/* The port is not compared, since CQRLOG writes localhost:7362 wherever it connects. */
static bool is_our_host(const http_server *self, const http_client *client, const char *host)
{
    char reached[SOCKET_NAME_BYTES];
    socket_name(client->fd, reached);
    const char *const ours[] = {"localhost", "127.0.0.1", "[::1]", reached,
                                strchr(self->told_address, ':') ? self->told_address : reached};
    const size_t length = host_length(host);
    const char *port = host + length + (host[length] == ':');
    if (length == 0 || port[strspn(port, "0123456789")])
        return false;
    for (size_t i = 0; i < COUNT_OF(ours); i++)
        if (host_length(ours[i]) == length && strncasecmp(host, ours[i], length) == 0)
            return true;
    return false;
}

typedef struct {
    const http_server *server;
    http_client *client;
    unsigned status;
    const char *reason; /* NULL while the request is welcome */
} screening;

static enum MHD_Result screen_header(void *context, enum MHD_ValueKind kind, const char *name,
                                     const char *value)
{
    (void)kind;
    screening *self = context;
    if (strcasecmp(name, MHD_HTTP_HEADER_USER_AGENT) == 0) {
        snprintf(self->client->agent, sizeof self->client->agent, "%s", value);
    } else if (strcasecmp(name, MHD_HTTP_HEADER_ORIGIN) == 0) {
        self->status = MHD_HTTP_FORBIDDEN;
        self->reason = "A web page may not work this station.\n";
    } else if (strcasecmp(name, MHD_HTTP_HEADER_HOST) == 0 &&
               !is_our_host(self->server, self->client, value)) {
        self->status = MHD_HTTP_FORBIDDEN;
        self->reason = "That host is not this station: use its address, or its name in --xmlrpc.\n";
    } else if (strcasecmp(name, MHD_HTTP_HEADER_CONTENT_LENGTH) == 0 &&
               strtoull(value, NULL, 10) > HTTP_MOST_BODY_BYTES) {
        self->status = TOO_LARGE;
        self->reason = "The request is too long: send the text in parts.\n";
    }
    return self->reason ? MHD_NO : MHD_YES;
}

static enum MHD_Result respond(const http_server *self, const http_client *client, unsigned status,
                               const char *text)
{
    const microhttpd_calls *library = &self->library;
    struct MHD_Response *response =
        library->create_response_from_buffer(strlen(text), (void *)text, MHD_RESPMEM_MUST_COPY);
    if (!response)
        return MHD_NO;
    library->add_response_header(response, MHD_HTTP_HEADER_CONTENT_TYPE,
                                 status == MHD_HTTP_OK ? "text/xml" : "text/plain");
    if (status == MHD_HTTP_METHOD_NOT_ALLOWED)
        library->add_response_header(response, MHD_HTTP_HEADER_ALLOW, MHD_HTTP_METHOD_POST);
    const enum MHD_Result queued = library->queue_response(client->connection, status, response);
    library->destroy_response(response);
    return queued;
}

static enum MHD_Result take_headers(http_server *self, http_client *client, const char *method)
{
    screening check = {.server = self, .client = client};
    *client->agent = '\0';
    self->library.get_connection_values(client->connection, MHD_HEADER_KIND, screen_header, &check);
    if (check.reason)
        return respond(self, client, check.status, check.reason);
    if (strcmp(method, MHD_HTTP_METHOD_POST) != 0)
        return respond(self, client, MHD_HTTP_METHOD_NOT_ALLOWED, "This is XML-RPC: use POST.\n");
    client->count = 0;
    client->closes_s = monotonic_s() + REQUEST_LIMIT_S;
    return MHD_YES;
}

static enum MHD_Result answer(http_server *self, http_client *client)
{
    char *text = NULL;
    size_t length = 0;
    FILE *reply = open_memstream(&text, &length);
    if (!reply)
        return MHD_NO;
    self->handler(self->context, client->agent, client->body, client->count, reply);
    const bool whole = !ferror(reply);
    const enum MHD_Result result =
        fclose(reply) == 0 && whole ? respond(self, client, MHD_HTTP_OK, text) : MHD_NO;
    free(text);
    client->closes_s = monotonic_s() + IDLE_LIMIT_S;
    return result;
}

/* Called once with the headers, then with each piece of the body, and once more at its end. */
static enum MHD_Result on_request(void *context, struct MHD_Connection *connection,
                                  const char *path, const char *method, const char *version,
                                  const char *piece, size_t *count, void **begun)
{
    (void)path;
    (void)version;
    http_server *self = context;
    http_client *client = client_of(self, connection);
    if (!client || isinf(client->closes_s))
        return MHD_NO;
    if (!*begun) {
        *begun = client;
        return take_headers(self, client, method);
    }
    if (*count == 0)
        return answer(self, client);
    if (*count > sizeof client->body - client->count) /* a chunked body declares no length */
        return MHD_NO;
    memcpy(client->body + client->count, piece, *count);
    client->count += *count;
    *count = 0;
    return MHD_YES;
}

static bool start(http_server *self, rtty_error *error)
{
    if (!microhttpd_load(&self->library, error))
        return false;
    self->listener = socket_listen(self->told_address, SOCKET_TCP, self->address, error);
    if (self->listener < 0)
        return false;
    self->daemon = self->library.start_daemon(
        MHD_NO_FLAG, 0, NULL, NULL, on_request, self, MHD_OPTION_LISTEN_SOCKET, self->listener,
        MHD_OPTION_CONNECTION_LIMIT, (unsigned)COUNT_OF(self->clients),
        MHD_OPTION_NOTIFY_CONNECTION, on_connection, self, MHD_OPTION_END);
    return self->daemon ||
           failure(error, "cannot serve on %s: close other programs", self->address);
}

http_server *http_server_open(const char *address, http_handler *handler, void *context,
                              rtty_error *error)
{
    http_server *self = calloc(1, sizeof *self);
    if (!self) {
        out_of_memory(error);
        return NULL;
    }
    self->told_address = address;
    self->handler = handler;
    self->context = context;
    if (start(self, error))
        return self;
    free(self);
    return NULL;
}

const char *http_server_address(const http_server *self)
{
    return self->address;
}

void http_server_run(http_server *self, double wait_s)
{
    self->library.run_wait(self->daemon, (int32_t)lround(1000 * wait_s));
    const double now_s = monotonic_s();
    for (size_t i = 0; i < COUNT_OF(self->clients); i++)
        if (self->clients[i].connection && now_s > self->clients[i].closes_s)
            hang_up(&self->clients[i]);
}

bool http_server_has_backlog(const http_server *self)
{
    struct pollfd callers = {self->listener, POLLIN, 0};
    return poll(&callers, 1, 0) > 0;
}

void http_server_close(http_server *self)
{
    if (self)
        self->library.stop_daemon(self->daemon);
    free(self);
}
