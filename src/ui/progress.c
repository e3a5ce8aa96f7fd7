#include "ui/progress.h"

#include <math.h>
#include <stdio.h>

#include "sys/own_stderr.h"

void progress_show(size_t done, size_t total, double elapsed_s)
{
    static const char bar[] = "########################";
    const int width = (int)sizeof bar - 1;
    const double share = (double)done / (double)total;
    fprintf(own_stderr(), "\r[%-*.*s] %zu/%zu files", width, (int)(width * share), bar, done,
            total);
    if (done > 0) {
        const long left_s = lround(elapsed_s * (1 / share - 1));
        fprintf(own_stderr(), ", %ld:%02ld left", left_s / 60, left_s % 60);
    }
    fputs("\033[K", own_stderr());
}

void progress_clear(void)
{
    fputs("\r\033[K", own_stderr());
}
