#include "cli/skim/known_calls.h"

#include <string.h>
#include <unistd.h>

#include "cli/messages.h"
#include "sys/input.h"
#include "sys/interrupt.h"

/* From Debian's hamradio-files. */
#define SYSTEM_LIST "/usr/share/hamradio-files/MASTER.SCP"

bool load_known_calls(const char *path, call_list **known, rtty_error *error)
{
    *known = NULL;
    if (path ? strcmp(path, "none") == 0 : access(SYSTEM_LIST, R_OK) != 0)
        return true;
    if (path && strcmp(path, "-") == 0)
        return refuse(error, "--calls cannot read standard input: name a file");
    byte_input input;
    if (!input_open(&input, path ? path : SYSTEM_LIST, error))
        return false;
    input_fill(&input, CALL_LIST_MAX_BYTES + 1, WAIT_FOREVER);
    if (input_check(&input, error)) {
        rtty_error cause = {0};
        *known = call_list_create(input.bytes, input.count, &cause);
        if (!*known)
            failure(error, "%.200s: %.200s, or use --calls none", input.name, cause.message);
    }
    if (*known && path && call_list_passed_over(*known))
        print_note("%s: passing over %zu line(s) that do not start with a call", path,
                   call_list_passed_over(*known));
    if (*known)
        print_status("%zu known calls from %s", call_list_count(*known), input.name);
    input_close(&input);
    return *known != NULL;
}
