#include "base/sized.h"

#include <string.h>

#include "base/error.h"

bool sized_copy(void *to, const void *from, rtty_error *error)
{
    const size_t head = sizeof(size_t);
    const size_t room = to ? *(const size_t *)to : 0;
    const size_t given = from ? *(const size_t *)from : 0;
    if (room <= head || given <= head)
        return refuse(error, "a struct has no size: start it from its _DEFAULTS initialiser");
    memcpy((char *)to + head, (const char *)from + head, (given < room ? given : room) - head);
    return true;
}

void sized_init(void *to, size_t size, const void *defaults)
{
    if (!to || size < sizeof size)
        return;
    memset(to, 0, size);
    memcpy(to, &size, sizeof size);
    sized_copy(to, defaults, NULL);
}
