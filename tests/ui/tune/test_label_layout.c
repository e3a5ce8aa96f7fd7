#include "support/suite.h"
#include "ui/tune/label_layout.h"

static int place(label_layout *layout, int x, int y)
{
    label_box box = {x, y, 30, 10};
    return label_place(layout, &box) ? box.x : -1;
}

START_TEST(a_label_stays_where_it_is_wanted_if_that_is_free)
{
    label_layout layout = {.left = 10, .right = 110};
    ck_assert_int_eq(place(&layout, 20, 0), 20);
    ck_assert_int_eq(place(&layout, 20, 10), 20);
    ck_assert_int_eq(place(&layout, 100, 20), 80);
}
END_TEST

START_TEST(labels_of_close_signals_stand_side_by_side_while_there_is_room)
{
    label_layout layout = {.left = 10, .right = 110};
    ck_assert_int_eq(place(&layout, 40, 0), 40);
    ck_assert_int_eq(place(&layout, 40, 3), 70);
    ck_assert_int_eq(place(&layout, 40, 6), 10);
    ck_assert_int_eq(place(&layout, 40, 9), -1);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_label_stays_where_it_is_wanted_if_that_is_free);
    tcase_add_test(tests, labels_of_close_signals_stand_side_by_side_while_there_is_room);
}
