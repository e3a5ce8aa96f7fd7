/* A UDP socket to listen on. */
#ifndef SYS_UDP_H
#define SYS_UDP_H

#include <stdbool.h>
#include <stddef.h>

#include "rtty/error.h"

enum { UDP_NAME_BYTES = 96 };

/*
 * Binds to [HOST:]PORT, on 127.0.0.1 if there is no HOST; an IPv6 address stands in brackets, and
 * port 0 takes any that is free. Gives a descriptor that never blocks, or -1, and the address
 * bound.
 */
int udp_listen(const char *address, char bound[UDP_NAME_BYTES], rtty_error *error);
/* Returns when a packet has come, after `timeout_s`, or at an interrupt. */
void udp_wait(int fd, double timeout_s);
/*
 * Takes the next packet and its sender's address; false if there is none. Each count gives the
 * room, and is set to what was used. A packet that is too long is cut.
 */
bool udp_receive(int fd, void *packet, size_t *packet_bytes, void *peer, unsigned *peer_bytes);
/* As ever with UDP, nothing says whether it arrived. */
void udp_send(int fd, const char *text, const void *peer, unsigned peer_bytes);
/* `fd` may be -1. */
void udp_close(int fd);

#endif
