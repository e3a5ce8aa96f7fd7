#include "sys/udp.h"

#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/error.h"
#include "sys/interrupt.h"

enum { HOST_BYTES = 256, HIGHEST_PORT = 65535 };

static bool resolve(const char *address, struct addrinfo **found, rtty_error *error)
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
        return refuse(error, "cannot listen on '%.100s': write [HOST:]PORT, such as 6789", address);

    const struct addrinfo hints = {.ai_socktype = SOCK_DGRAM, .ai_flags = AI_NUMERICSERV};
    const int result = getaddrinfo(host, port, &hints, found);
    return result == 0 ||
           failure(error, "cannot find '%.100s' (%s): give an address of this computer", host,
                   gai_strerror(result));
}

static void name_socket(int fd, char name[UDP_NAME_BYTES])
{
    struct sockaddr_storage address = {0};
    socklen_t length = sizeof address;
    char host[64] = "?";
    char port[8] = "?";
    if (getsockname(fd, (struct sockaddr *)&address, &length) == 0)
        getnameinfo((struct sockaddr *)&address, length, host, sizeof host, port, sizeof port,
                    NI_NUMERICHOST | NI_NUMERICSERV);
    snprintf(name, UDP_NAME_BYTES, address.ss_family == AF_INET6 ? "[%s]:%s" : "%s:%s", host, port);
}

int udp_listen(const char *address, char bound[UDP_NAME_BYTES], rtty_error *error)
{
    struct addrinfo *found = NULL;
    if (!resolve(address, &found, error) || !found)
        return -1;
    /* Loggers speak IPv4, so a name that has both kinds of address means that one. */
    const struct addrinfo *chosen = found;
    for (const struct addrinfo *each = found; each && chosen->ai_family != AF_INET;
         each = each->ai_next)
        chosen = each->ai_family == AF_INET ? each : chosen;

    int fd = socket(chosen->ai_family, SOCK_DGRAM, 0);
    if (fd >= 0 && bind(fd, chosen->ai_addr, chosen->ai_addrlen) == 0) {
        fcntl(fd, F_SETFD, FD_CLOEXEC);
        fcntl(fd, F_SETFL, O_NONBLOCK);
        name_socket(fd, bound);
    } else {
        failure(error, "cannot listen on %.100s (%s): %s", address, strerror(errno),
                errno == EADDRINUSE ? "stop the other keyer, or choose another port"
                                    : "give an address of this computer and a port above 1023");
        udp_close(fd);
        fd = -1;
    }
    freeaddrinfo(found);
    return fd;
}

void udp_wait(int fd, double timeout_s)
{
    wait_for_fd(fd, POLLIN, timeout_s);
}

bool udp_receive(int fd, void *packet, size_t *packet_bytes, void *peer, unsigned *peer_bytes)
{
    socklen_t length = *peer_bytes;
    const ssize_t count = recvfrom(fd, packet, *packet_bytes, 0, peer, &length);
    if (count < 0)
        return false;
    *packet_bytes = (size_t)count;
    *peer_bytes = length;
    return true;
}

void udp_send(int fd, const char *text, const void *peer, unsigned peer_bytes)
{
    sendto(fd, text, strlen(text), 0, peer, peer_bytes);
}

void udp_close(int fd)
{
    if (fd >= 0)
        close(fd);
}
