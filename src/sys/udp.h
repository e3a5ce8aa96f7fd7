/* Packets to and from a socket that listens for UDP. */
#ifndef SYS_UDP_H
#define SYS_UDP_H

#include <stdbool.h>
#include <stddef.h>

#include "sys/server_socket.h"

/* Returns when a packet has come, after `timeout_s`, or at an interrupt. */
void udp_wait(int fd, double timeout_s);
/*
 * Takes the next packet and its sender's address; false if there is none. Each count gives the
 * room, and is set to what was used. A packet that is too long is cut.
 */
bool udp_receive(int fd, void *packet, size_t *packet_bytes, void *peer, unsigned *peer_bytes);
/* As ever with UDP, nothing says whether it arrived. */
void udp_send(int fd, const char *text, const void *peer, unsigned peer_bytes);

#endif
