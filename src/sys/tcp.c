#include "sys/tcp.h"

#include <errno.h>
#include <sys/socket.h>

/* A client that has gone must not raise SIGPIPE, which would end the program. */
#ifndef MSG_NOSIGNAL
#define MSG_NOSIGNAL 0
#endif

int tcp_accept(int listener, int buffer_bytes)
{
    const int fd = accept(listener, NULL, NULL);
    if (fd < 0)
        return -1;
    socket_prepare(fd);
    setsockopt(fd, SOL_SOCKET, SO_SNDBUF, &buffer_bytes, sizeof buffer_bytes);
    setsockopt(fd, SOL_SOCKET, SO_RCVBUF, &buffer_bytes, sizeof buffer_bytes);
#ifdef SO_NOSIGPIPE
    const int on = 1;
    setsockopt(fd, SOL_SOCKET, SO_NOSIGPIPE, &on, sizeof on);
#endif
    return fd;
}

static ptrdiff_t outcome_of(ssize_t count)
{
    if (count >= 0)
        return count;
    return errno == EAGAIN || errno == EINTR ? 0 : TCP_CLOSED;
}

ptrdiff_t tcp_receive(int fd, void *bytes, size_t room)
{
    const ssize_t count = recv(fd, bytes, room, 0);
    return count == 0 ? TCP_CLOSED : outcome_of(count);
}

ptrdiff_t tcp_send(int fd, const void *bytes, size_t count)
{
    return outcome_of(send(fd, bytes, count, MSG_NOSIGNAL));
}
