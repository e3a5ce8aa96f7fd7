/* A character device, known by its number: one may have many names, as under /dev/serial. */
#ifndef SYS_DEVICE_H
#define SYS_DEVICE_H

#include <stdbool.h>

/* True if both paths lead to the same character device. */
bool same_device(const char *path, const char *other_path);
/*
 * Whether another process has the device open. Only Linux reveals this, and only for the same
 * user's processes, so false is no proof. It opens nothing, and so moves no line of a serial port.
 */
bool device_is_open_elsewhere(const char *path);

#endif
