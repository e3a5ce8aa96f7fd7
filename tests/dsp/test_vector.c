#include <math.h>

#include "dsp/vector.h"
#include "support/suite.h"

START_TEST(the_quick_logarithm_is_within_its_bound)
{
    for (int i = -4000; i <= 4000; i++)
        ck_assert_float_eq_tol(quick_log(expf((float)i / 100)), (float)i / 100, 0.001F);
}
END_TEST

START_TEST(two_dot_products_are_taken_at_once)
{
    enum { COUNT = 3 * DOT_STRIDE };
    float a[COUNT + 2];
    for (int i = 0; i < COUNT + 2; i++)
        a[i] = sinf((float)(i * i));
    float both[2];
    dot_products(a, a + 1, a + 2, COUNT, both);
    for (int lag = 1; lag <= 2; lag++) {
        double exact = 0;
        for (int i = 0; i < COUNT; i++)
            exact += (double)a[i] * a[i + lag];
        ck_assert_double_eq_tol(both[lag - 1], exact, 1e-5);
    }
}
END_TEST

START_TEST(each_product_is_added_once_to_its_own_sum)
{
    enum { COUNT = 3 * VECTOR_WIDTH };
    float ramp[COUNT];
    for (int i = 0; i < COUNT; i++)
        ramp[i] = (float)(i + 1);
    for (int lit = 0; lit < VECTOR_WIDTH * COUNT; lit++) {
        float rows[VECTOR_WIDTH][COUNT] = {0};
        rows[lit / COUNT][lit % COUNT] = 1;
        const float *audio[VECTOR_WIDTH];
        for (int n = 0; n < VECTOR_WIDTH; n++)
            audio[n] = rows[n];
        float sums[VECTOR_WIDTH];
        dot_each(audio, ramp, COUNT, sums);
        for (int n = 0; n < VECTOR_WIDTH; n++)
            ck_assert_float_eq(sums[n], n == lit / COUNT ? ramp[lit % COUNT] : 0);
    }
}
END_TEST

START_TEST(the_maximum_of_each_vector_is_found_in_any_lane)
{
    for (int lit = 0; lit < VECTOR_WIDTH * VECTOR_WIDTH; lit++) {
        floats vectors[VECTOR_WIDTH];
        for (int n = 0; n < VECTOR_WIDTH; n++)
            vectors[n] = (floats){0} - (float)(n + 1);
        vectors[lit / VECTOR_WIDTH][lit % VECTOR_WIDTH] = 5;
        float tops[VECTOR_WIDTH];
        reduce_each(BY_MAXIMUM, vectors, tops);
        for (int n = 0; n < VECTOR_WIDTH; n++)
            ck_assert_float_eq(tops[n], n == lit / VECTOR_WIDTH ? 5 : -(float)(n + 1));
    }
}
END_TEST

START_TEST(powers_are_ranked_with_their_ties)
{
    static const float powers[] = {3, 0, 1e-30F, 7, 3, 1e20F, 0.5F};
    static const float sorted[] = {0, 1e-30F, 0.5F, 3, 3, 7, 1e20F};
    for (int rank = 0; rank < 7; rank++)
        ck_assert_float_eq(value_of_rank(powers, 7, rank), sorted[rank]);
}
END_TEST

START_TEST(aligned_memory_starts_a_cache_line_and_is_zero)
{
    for (size_t bytes = 1; bytes < 1000000; bytes *= 3) {
        char *memory = allocate_aligned(bytes);
        ck_assert_uint_eq((uintptr_t)memory % CACHE_LINE_BYTES, 0);
        ck_assert_int_eq(memory[0] | memory[bytes - 1], 0);
        memset(memory, 1, bytes);
        free_aligned(memory);
    }
    free_aligned(NULL);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_quick_logarithm_is_within_its_bound);
    tcase_add_test(tests, two_dot_products_are_taken_at_once);
    tcase_add_test(tests, each_product_is_added_once_to_its_own_sum);
    tcase_add_test(tests, the_maximum_of_each_vector_is_found_in_any_lane);
    tcase_add_test(tests, powers_are_ranked_with_their_ties);
    tcase_add_test(tests, aligned_memory_starts_a_cache_line_and_is_zero);
}
