/* Runs a spot server on a thread of its own, so that clients are served while the input waits. */
#ifndef NET_SPOT_SERVICE_H
#define NET_SPOT_SERVICE_H

#include "net/spot_server.h"

typedef struct spot_service spot_service;

/* As spot_server_open(). */
spot_service *spot_service_start(const char *address, const char *node, rtty_error *error);
const char *spot_service_address(const spot_service *self);
void spot_service_post(spot_service *self, const spot_line *line);
/* Sends what it can of the last spots, and hangs up. `self` may be NULL. */
void spot_service_stop(spot_service *self);

#endif
