/* error-percent SENT COPIED: prints how much of the first text the second has wrong. */
#include <stdio.h>

#include "support/scorer.h"

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    printf("%.2f\n", error_percent(argv[1], argv[2]));
    return 0;
}
