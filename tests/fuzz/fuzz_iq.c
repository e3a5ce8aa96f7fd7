/* What describes I/Q. Each input is tried as a name, an auxi chunk, SigMF and a .sdriq. */
#include "audio/iq/auxi.h"
#include "audio/iq/name.h"
#include "audio/iq/sdriq.h"
#include "audio/iq/sigmf.h"
#include "base/limits.h"
#include "base/numbers.h"
#include "fuzz/target.h"
#include "sys/clock.h"

static void check_description(description said)
{
    REQUIRE(fabs(said.centre_hz) <= MAX_RADIO_HZ);
    REQUIRE(said.start_utc_s >= 0 && *utc_stamp_of(said.start_utc_s).text);
}

static void try_as_name(const uint8_t *bytes, size_t count)
{
    char name[256] = "";
    memcpy(name, bytes, min_size(count, sizeof name - 1));
    const description said = describe_name(name);
    check_description(said);
    REQUIRE(gqrx_rate_hz(name) == 0 || said.claim == CLAIMS_IQ);
}

static void try_as_sigmf(const uint8_t *bytes, size_t count)
{
    rtty_error error = {0};
    sigmf_meta meta;
    if (!sigmf_parse(bytes, count, "input", &meta, &error)) {
        require_one_line(&error);
        return;
    }
    check_description(meta.said);
    REQUIRE(!strchr(meta.dataset, '/'));
    REQUIRE(pcm_frame_bytes(&meta.format) > 0 && meta.format.channels <= MAX_CHANNELS);
    REQUIRE(meta.said.claim != CLAIMS_IQ || meta.format.channels == 2);
    REQUIRE(meta.rate_hz == 0 || (meta.rate_hz >= MIN_RATE_HZ && meta.rate_hz <= MAX_IQ_RATE_HZ));
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    if (count == 0)
        return 0;
    try_as_name(bytes, count);
    check_description(describe_auxi(bytes, count));
    try_as_sigmf(bytes, count);
    sdriq_header header;
    if (sdriq_parse_header(bytes, count, &header))
        check_description(header.said);
    return 0;
}
