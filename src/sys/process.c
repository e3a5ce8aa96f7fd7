#include "sys/process.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

bool process_is_stopped(pid_t process)
{
    char text[128];
    snprintf(text, sizeof text, "/proc/%ld/stat", (long)process);
    const int descriptor = open(text, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    const ssize_t count = read(descriptor, text, sizeof text - 1);
    close(descriptor);
    text[count > 0 ? count : 0] = '\0';
    /* The state follows the name, which is in brackets and may hold any character. */
    const char *after_name = strrchr(text, ')');
    return after_name && strncmp(after_name, ") T", strlen(") T")) == 0;
}
