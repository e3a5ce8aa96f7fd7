/* What a receiver is made of, for what it is told. */
#include "base/numbers.h"
#include "rx/framing/framing.h"
#include "rx/modes.h"
#include "support/suite.h"

static settings settings_for(const char *preset, rtty_receiver_config config)
{
    rtty_signal told = RTTY_SIGNAL_DEFAULTS;
    ck_assert(!preset || rtty_signal_preset(&told, preset, NULL));
    settings set;
    ck_assert(settings_take(&set, &told, &config, NULL));
    return set;
}

static const rtty_receiver_config usual = RTTY_RECEIVER_CONFIG_DEFAULTS;

static const struct {
    const char *preset, *mode, *first_framing;
    size_t framings;
    bool starts_at_once, economises;
} rows[] = {{NULL, "teleprinter", "sitor-b", 2, false, false},
            {"ham", "teleprinter", "start-stop", 1, true, true},
            {"weather", "teleprinter", "start-stop", 1, false, true},
            {"navtex", "SITOR-B", "sitor-b", 1, false, false},
            {"tdd", "text telephone", "start-stop", 1, false, false},
            {"bell202", "modem text", "start-stop", 1, true, true}};

START_TEST(each_preset_has_its_mode_and_framings)
{
    settings set = settings_for(rows[_i].preset, usual);
    ck_assert_str_eq(set.mode->name, rows[_i].mode);
    ck_assert_str_eq(set.framings[0]->name, rows[_i].first_framing);
    ck_assert_uint_eq(set.framing_count, rows[_i].framings);
    ck_assert(set.starts_at_once == rows[_i].starts_at_once);
    settings_economise(&set);
    ck_assert(set.effort->searches != rows[_i].economises);
}
END_TEST

START_TEST(the_classic_chain_runs_free_only_when_all_is_told)
{
    rtty_receiver_config config = usual;
    config.demod = RTTY_DEMOD_CLASSIC;
    ck_assert(settings_for("ham", config).runs_free);
    ck_assert(!settings_for("weather", config).runs_free);
    ck_assert_uint_eq(settings_for(NULL, config).framing_count, 1);
    config.channels = 2;
    ck_assert(!settings_for("ham", config).runs_free);
}
END_TEST

START_TEST(an_afc_range_that_is_given_is_never_widened)
{
    rtty_receiver_config config = usual;
    ck_assert_double_eq_tol(settings_for("tdd", config).config.afc_hz, 90, 1e-9);
    config.afc_is_exact = true;
    ck_assert_double_eq(settings_for("tdd", config).config.afc_hz, 50);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_preset_has_its_mode_and_framings, 0, COUNT_OF(rows));
    tcase_add_test(tests, the_classic_chain_runs_free_only_when_all_is_told);
    tcase_add_test(tests, an_afc_range_that_is_given_is_never_widened);
}
