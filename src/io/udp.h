/* A UDP socket to listen on. */
#ifndef IO_UDP_H
#define IO_UDP_H

#include <stdbool.h>

#include "rtty/error.h"

enum { UDP_NAME_BYTES = 96 };

/*
 * Binds to [HOST:]PORT, on 127.0.0.1 if there is no HOST; an IPv6 address stands in brackets, and
 * port 0 takes any that is free. Gives a descriptor that never blocks, or -1, and the address
 * bound.
 */
int udp_listen(const char *address, char bound[UDP_NAME_BYTES], rtty_error *error);

#endif
