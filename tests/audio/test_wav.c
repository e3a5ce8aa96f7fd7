#include "audio/wav.h"
#include "base/numbers.h"
#include "support/suite.h"

static const raw_format raws[] = {RAW_U8, RAW_S16, RAW_S24, RAW_S32, RAW_F32};

START_TEST(a_header_reads_back_and_every_part_of_it_asks_for_more)
{
    const pcm_format format =
        pcm_format_of(&(audio_spec){.raw = raws[_i], .rate_hz = 11025, .channels = 3});
    unsigned char bytes[WAV_MADE_HEADER_BYTES];
    const size_t length = wav_make_header(&format, 1201, bytes);
    wav_header header;
    for (size_t count = 0; count < length; count++) {
        ck_assert_int_eq(wav_parse_header(bytes, count, &header), WAV_INCOMPLETE);
        ck_assert(header.header_bytes > count && header.header_bytes <= length);
    }
    ck_assert_int_eq(wav_parse_header(bytes, length, &header), WAV_PCM);
    ck_assert_uint_eq(header.header_bytes, length);
    ck_assert_uint_eq(header.data_bytes, 1201);
    ck_assert_uint_eq(header.file_bytes, length + 1202);
    ck_assert_int_eq(header.format.encoding, format.encoding);
    ck_assert_uint_eq(pcm_frame_bytes(&header.format), pcm_frame_bytes(&format));
    ck_assert_uint_eq(header.format.rate_hz, 11025);
}
END_TEST

START_TEST(a_size_past_4_gib_is_written_as_unknown)
{
    const pcm_format format = pcm_format_of(&(audio_spec){0});
    unsigned char bytes[WAV_MADE_HEADER_BYTES];
    wav_header header;
    wav_parse_header(bytes, wav_make_header(&format, (1ULL << 32) + 2, bytes), &header);
    ck_assert_uint_eq(header.data_bytes, UINT32_MAX);
}
END_TEST

START_TEST(rf64_takes_its_size_from_ds64)
{
    static const unsigned char bytes[] = "RF64\xff\xff\xff\xffWAVE"
                                         "ds64\x10\0\0\0"
                                         "\x40\0\0\0\2\0\0\0"
                                         "\0\0\0\0\2\0\0\0"
                                         "fmt \x10\0\0\0"
                                         "\1\0\1\0\x40\x1f\0\0\x80\x3e\0\0\2\0\x10\0"
                                         "data\xff\xff\xff\xff";
    wav_header header;
    ck_assert_int_eq(wav_parse_header(bytes, sizeof bytes - 1, &header), WAV_PCM);
    ck_assert_uint_eq(header.data_bytes, 2ULL << 32);
}
END_TEST

START_TEST(a_chunk_is_told_from_audio)
{
    const wav_header header = {.file_bytes = 1000};
    ck_assert(wav_is_chunk(&header, (const unsigned char *)"smpl\x5c\0\0\0", 900));
    ck_assert(!wav_is_chunk(&header, (const unsigned char *)"smpl\x5e\0\0\0", 900));
    ck_assert(wav_is_chunk(&header, (const unsigned char *)"LIST\x5c\0\0\0", 1000));
    ck_assert(!wav_is_chunk(&header, (const unsigned char *)"\0\0\0\0\0\0\0\0", 100));
    /* Eight-bit audio often spells letters. */
    const wav_header unknown = {.file_bytes = UINT32_MAX};
    ck_assert(!wav_is_chunk(&unknown, (const unsigned char *)"zpf^^fpz", 44));
}
END_TEST

START_TEST(samples_survive_each_raw_format_and_clip_without_wrapping)
{
    const pcm_format format = pcm_format_of(&(audio_spec){.raw = raws[_i]});
    const float samples[] = {0, 0.3F, -0.7F, -1, 1, 1.5F, -1.5F};
    unsigned char bytes[sizeof samples];
    float back[COUNT_OF(samples)];
    pcm_encode(&format, samples, bytes, COUNT_OF(samples));
    pcm_decode(&format, bytes, back, COUNT_OF(samples));
    const double step = ldexp(1.01, 1 - 8 * (int)format.sample_bytes);
    for (size_t i = 0; i < COUNT_OF(samples); i++)
        ck_assert_double_eq_tol(back[i],
                                raws[_i] == RAW_F32 ? samples[i] : clamp(samples[i], -1, 1), step);
}
END_TEST

START_TEST(the_ends_of_the_g711_tables)
{
    float samples[3];
    pcm_decode(&(pcm_format){.encoding = PCM_MU_LAW, .sample_bytes = 1},
               (const unsigned char *)"\x00\x80\xfe", samples, 3);
    ck_assert(samples[0] * 32768 == -32124 && samples[1] * 32768 == 32124 &&
              samples[2] * 32768 == 8);
    pcm_decode(&(pcm_format){.encoding = PCM_A_LAW, .sample_bytes = 1},
               (const unsigned char *)"\x2a\xaa\xd5", samples, 3);
    ck_assert(samples[0] * 32768 == -32256 && samples[1] * 32768 == 32256 &&
              samples[2] * 32768 == 8);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_header_reads_back_and_every_part_of_it_asks_for_more, 0,
                        COUNT_OF(raws));
    tcase_add_test(tests, a_size_past_4_gib_is_written_as_unknown);
    tcase_add_test(tests, rf64_takes_its_size_from_ds64);
    tcase_add_test(tests, a_chunk_is_told_from_audio);
    tcase_add_loop_test(tests, samples_survive_each_raw_format_and_clip_without_wrapping, 0,
                        COUNT_OF(raws));
    tcase_add_test(tests, the_ends_of_the_g711_tables);
}
