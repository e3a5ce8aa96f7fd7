/* A station behind fldigi's calls, and a client that makes them with no socket between. */
#ifndef TESTS_NET_FLDIGI_CLIENT_H
#define TESTS_NET_FLDIGI_CLIENT_H

#include <string.h>

#include "base/numbers.h"
#include "net/fldigi.h"
#include "support/bench_station.h"
#include "support/suite.h"
#include "sys/interrupt.h"

#define ARGUMENT(value) "<param><value>" value "</value></param>"
#define INT(number) ARGUMENT("<int>" #number "</int>")
#define BOOLEAN(truth) ARGUMENT("<boolean>" #truth "</boolean>")

static fldigi logger;
static station *our_station;
static char reply[32768];

static inline void keep_traffic(void *context, log_direction direction, const char *text,
                                double confidence)
{
    (void)context;
    (void)confidence;
    logger_text_add(&logger.traffic, direction, text);
}

static inline void open_station(void)
{
    our_station = bench_station(false, keep_traffic, NULL);
    fldigi_init(&logger, our_station);
}

static inline void close_station(void)
{
    bench_station_close(our_station);
}

static inline void post(const char *body)
{
    FILE *out = fmemopen(reply, sizeof reply, "w");
    fldigi_answer(&logger, "", body, strlen(body), out);
    fclose(out);
}

/* What lies within the outermost value of the reply, or "fault". */
static inline const char *call(const char *method, const char *arguments)
{
    static char body[32768];
    snprintf(body, sizeof body,
             "<methodCall><methodName>%s</methodName><params>%s</params></methodCall>", method,
             arguments);
    post(body);
    char *end = strstr(reply, "</value></param>");
    if (!end)
        return strstr(reply, "<fault>") && strstr(reply, "<i4>-1</i4>") ? "fault" : reply;
    *end = '\0';
    return strstr(reply, "<value>") + strlen("<value>");
}

static inline const char *waiting(void)
{
    static char text[256];
    const size_t count = min_size(outbox_waiting(&our_station->typed), sizeof text - 1);
    for (size_t i = 0; i < count; i++) {
        const uint32_t character =
            our_station->typed.text.cells[our_station->typed.handed + i].character;
        text[i] = (char)(character == OUTBOX_RECEIVE ? '<' : character);
    }
    text[count] = '\0';
    return text;
}

static inline void run_a_moment(void)
{
    station_run(our_station);
    logger_queue_run(&logger.queue);
    wait_seconds(0.01);
}

/* Gives up after some seconds, as a station that idles on would never come to rest. */
static inline void run_until_at_rest(void)
{
    for (int turn = 0; turn < 1000 && (our_station->state != STATION_RECEIVING || *waiting());
         turn++)
        run_a_moment();
    ck_assert_str_eq(call("main.get_trx_status", ""), "rx");
    ck_assert_str_eq(waiting(), "");
}

#endif
