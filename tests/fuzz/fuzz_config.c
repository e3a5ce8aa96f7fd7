/* The configuration file, down to the parser of each option's value. No command is ever run. */
#include "cli/config/config.h"
#include "fuzz/target.h"

static bool accepts(const command *which, const uint8_t *bytes, size_t count)
{
    rtty_error error = {0};
    invocation *call = invocation_create(which, NULL);
    REQUIRE(call);
    const bool accepted = config_apply(call, bytes, count, &error);
    if (!accepted)
        require_one_line(&error);
    invocation_destroy(call);
    return accepted;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    size_t others = 1;
    while (commands[others + 1])
        others++;
    /* Every line is checked whichever command runs, so any two must agree. */
    const bool accepted = accepts(commands[0], bytes, count);
    REQUIRE(accepts(commands[1 + count % others], bytes, count) == accepted);
    return 0;
}
