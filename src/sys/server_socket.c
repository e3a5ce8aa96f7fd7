#include "sys/server_socket.h"

#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/error.h"

enum { HOST_BYTES = 256 };

static int type_of(socket_kind kind)
{
    return kind == SOCKET_UDP ? SOCK_DGRAM : SOCK_STREAM;
}

static bool resolve(const char *address, socket_kind kind, struct addrinfo **found,
                    rtty_error *error)
{
    const char *colon = strrchr(address, ':');
    const char *port = colon ? colon + 1 : address;
    char host[HOST_BYTES] = "127.0.0.1";
    if (colon && colon > address) {
        const int brackets = *address == '[' && colon[-1] == ']';
        snprintf(host, sizeof host, "%.*s", (int)(colon - address) - 2 * brackets,
                 address + brackets);
    }
    if (!*port || port[strspn(port, "0123456789")] || strtol(port, NULL, 10) > HIGHEST_PORT)
        return refuse(error, "cannot listen on '%.100s': write [HOST:]PORT, with a port up to %d",
                      address, HIGHEST_PORT);

    const struct addrinfo hints = {.ai_socktype = type_of(kind), .ai_flags = AI_NUMERICSERV};
    const int result = getaddrinfo(host, port, &hints, found);
    return result == 0 ||
           failure(error, "cannot find '%.100s' (%s): give an address of this computer", host,
                   gai_strerror(result));
}

void socket_name(int fd, char name[SOCKET_NAME_BYTES])
{
    struct sockaddr_storage address = {0};
    socklen_t length = sizeof address;
    char host[64] = "?";
    char port[8] = "?";
    if (getsockname(fd, (struct sockaddr *)&address, &length) == 0)
        getnameinfo((struct sockaddr *)&address, length, host, sizeof host, port, sizeof port,
                    NI_NUMERICHOST | NI_NUMERICSERV);
    snprintf(name, SOCKET_NAME_BYTES, address.ss_family == AF_INET6 ? "[%s]:%s" : "%s:%s", host,
             port);
}

static bool take_address(int fd, const struct addrinfo *address)
{
    if (address->ai_socktype == SOCK_DGRAM)
        return bind(fd, address->ai_addr, address->ai_addrlen) == 0;
    /* Without SO_REUSEADDR, the connections of the last run would hold the port for a minute. */
    const int on = 1;
    setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    return bind(fd, address->ai_addr, address->ai_addrlen) == 0 && listen(fd, SOMAXCONN) == 0;
}

int socket_listen(const char *address, socket_kind kind, char bound[SOCKET_NAME_BYTES],
                  rtty_error *error)
{
    struct addrinfo *found = NULL;
    if (!resolve(address, kind, &found, error) || !found)
        return -1;
    /* Loggers use IPv4, so that address is chosen if a name has both kinds. */
    const struct addrinfo *chosen = found;
    for (const struct addrinfo *each = found; each && chosen->ai_family != AF_INET;
         each = each->ai_next)
        chosen = each->ai_family == AF_INET ? each : chosen;

    int fd = socket(chosen->ai_family, type_of(kind), 0);
    if (fd >= 0 && take_address(fd, chosen)) {
        socket_prepare(fd);
        socket_name(fd, bound);
    } else {
        if (errno == EADDRINUSE)
            failure(error,
                    "cannot listen on %.100s (%s): stop the other %s, or choose another port",
                    address, strerror(errno), kind == SOCKET_UDP ? "keyer" : "server");
        else
            failure(error,
                    "cannot listen on %.100s (%s): give an address of this computer and a port "
                    "above 1023",
                    address, strerror(errno));
        socket_close(fd);
        fd = -1;
    }
    freeaddrinfo(found);
    return fd;
}

void socket_prepare(int fd)
{
    fcntl(fd, F_SETFD, FD_CLOEXEC);
    fcntl(fd, F_SETFL, O_NONBLOCK);
}

void socket_close(int fd)
{
    if (fd >= 0)
        close(fd);
}
