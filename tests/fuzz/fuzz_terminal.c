/* What a terminal may send, read as paddles. */
#include "fuzz/target.h"
#include "rig/terminal_reports.h"
#include "rtty/morse.h"

static unsigned closed_after(terminal_reports reports, const char *text)
{
    for (; *text; text++)
        terminal_reports_take(&reports, (uint8_t)*text);
    return reports.closed;
}

/* Whatever has come before, a paddle closes only at the end of a report, and can be opened. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    terminal_reports reports = {0};
    for (size_t i = 0; i < count; i++) {
        const unsigned before = reports.closed;
        REQUIRE(terminal_reports_take(&reports, bytes[i]) == TYPED_NOTHING || bytes[i] == 'u');
        REQUIRE(reports.closed <= (RTTY_PADDLE_DOT | RTTY_PADDLE_DASH));
        if (reports.closed & ~before)
            REQUIRE(bytes[i] == 'M' || (reports.reports_releases && strchr("uCD", bytes[i])));
    }
    REQUIRE(closed_after(reports, "\033[O") == 0);
    REQUIRE(closed_after(reports, "\033[91;1:3u\033[93;1:3u") == 0);
    REQUIRE(closed_after(reports, "\033[<0;1;1m\033[<2;1;1m") == 0);
    return 0;
}
