/* A list of known calls. */
#include "fuzz/target.h"
#include "skim/call_list.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    rtty_error error = {0};
    call_list *known = call_list_create(bytes, count, &error);
    if (known) {
        REQUIRE(call_list_count(known) > 0);
        REQUIRE(call_list_count(known) + call_list_passed_over(known) <= count);
        REQUIRE(!call_list_has(known, "") && !call_list_has(known, "TEST"));
    } else {
        require_one_line(&error);
    }
    call_list_destroy(known);
    return 0;
}
