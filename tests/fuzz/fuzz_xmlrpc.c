/* The bodies of a logger's requests, parted by zero bytes, at a station with no radio. */
#include <expat.h>

#include "fuzz/target.h"
#include "net/fldigi.h"
#include "support/bench_station.h"

static void ignore_traffic(void *context, log_direction direction, const char *text,
                           double confidence)
{
    (void)context;
    (void)direction;
    (void)text;
    (void)confidence;
}

static bool is_well_formed(const char *text, size_t length)
{
    XML_Parser parser = XML_ParserCreate(NULL);
    const bool parsed = XML_Parse(parser, text, (int)length, XML_TRUE) == XML_STATUS_OK;
    XML_ParserFree(parser);
    return parsed;
}

static void take_request(fldigi *logger, const char *body, size_t count)
{
    const station *our_station = logger->our_station;
    const station_state state_before = our_station->state;
    const size_t waiting_before = outbox_waiting(&our_station->typed);
    char *reply = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&reply, &length);
    fldigi_answer(logger, "", body, count, out);
    fclose(out);
    REQUIRE(strlen(reply) == length && is_well_formed(reply, length));
    if (strstr(reply, "<methodResponse><fault>"))
        REQUIRE(our_station->state == state_before &&
                outbox_waiting(&our_station->typed) == waiting_before);
    free(reply);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    static fldigi logger;
    static station *our_station; /* kept, as its receiver is slow to make */
    static tuning first_tuning;
    if (!our_station) {
        our_station = bench_station(false, ignore_traffic, NULL);
        first_tuning = our_station->tuned;
    }
    fldigi_init(&logger, our_station);
    logger_text_add(&logger.traffic, LOG_RECEIVED, "CQ DE N1CALL K\n");

    for (size_t start = 0, end = 0; end <= count; end++) {
        if (end < count && bytes[end] != 0)
            continue;
        take_request(&logger, (const char *)bytes + start, end - start);
        start = end + 1;
    }
    station_abort(our_station);
    outbox_erase(&our_station->typed, ERASE_ALL);
    REQUIRE(station_retune(our_station, &first_tuning));
    return 0;
}
