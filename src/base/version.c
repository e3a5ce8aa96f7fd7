#include "rtty/library.h"

const char *rtty_version(void)
{
    return RTTY_VERSION;
}
