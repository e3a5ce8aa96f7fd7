#include "sys/udp.h"

#include <poll.h>
#include <string.h>
#include <sys/socket.h>

#include "sys/interrupt.h"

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
