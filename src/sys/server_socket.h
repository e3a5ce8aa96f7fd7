/* What the UDP and TCP sockets share: the address that a server is told to listen on. */
#ifndef SYS_SERVER_SOCKET_H
#define SYS_SERVER_SOCKET_H

#include "rtty/error.h"

enum { SOCKET_NAME_BYTES = 96, HIGHEST_PORT = 65535 };

typedef enum { SOCKET_UDP, SOCKET_TCP } socket_kind;

/*
 * Listens on [HOST:]PORT, on 127.0.0.1 if there is no HOST; an IPv6 address stands in brackets, and
 * port 0 takes any that is free. Returns a descriptor that never blocks, or -1. The address that
 * was bound is written to `bound`.
 */
int socket_listen(const char *address, socket_kind kind, char bound[SOCKET_NAME_BYTES],
                  rtty_error *error);
/* The address of this end, as HOST:PORT in figures. */
void socket_name(int fd, char name[SOCKET_NAME_BYTES]);
/* Makes a descriptor never block, and keeps it from other programs that this one starts. */
void socket_prepare(int fd);
/* `fd` may be -1. */
void socket_close(int fd);

#endif
