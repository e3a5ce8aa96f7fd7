/* The connections to a socket that listens for TCP. No call here ever waits. */
#ifndef SYS_TCP_H
#define SYS_TCP_H

#include <stddef.h>

#include "sys/server_socket.h"

/* The connection has ended in that direction, or has failed. */
enum { TCP_CLOSED = -1 };

/* The next connection, or -1. The system is asked to hold only `buffer_bytes` for it each way. */
int tcp_accept(int listener, int buffer_bytes);
/* These give the count of bytes that could be moved now, which may be 0, or TCP_CLOSED. */
ptrdiff_t tcp_receive(int fd, void *bytes, size_t room);
ptrdiff_t tcp_send(int fd, const void *bytes, size_t count);
/* Ends the connection both ways, and leaves the descriptor for its owner to close. */
void tcp_hang_up(int fd);

#endif
