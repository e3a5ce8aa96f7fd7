#include "cli/version.h"

#include <stdio.h>

void print_version(void)
{
    puts("rtty-tu " RTTY_VERSION);
}
