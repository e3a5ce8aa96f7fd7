/* What a chart plotter is told of a NAVTEX message's header. */
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "message/formats.h"
#include "support/suite.h"
#include "ui/nrx.h"

#define CHARACTER_S 0.14

static void on_message(void *out, unsigned station, const whole_message *message)
{
    nrx_print(out, message, &(message_origin){"-", NAN, NAN}, station);
}

/* A character is in doubt where `doubts` has a question mark. To be freed. */
static char *sentences_of(const char *text, const char *doubts)
{
    static const message_options options = {
        .navtex = {NAVTEX_EVERY_LETTER, NAVTEX_EVERY_LETTER, true, true}};
    char *sentences = NULL;
    size_t count = 0;
    FILE *out = open_memstream(&sentences, &count);
    ck_assert_ptr_nonnull(out);
    void *reader =
        navtex_format.create(&options, 1, (message_sink){.on_message = on_message, .context = out});
    for (size_t i = 0; text[i]; i++) {
        const bool is_doubtful = i < strlen(doubts) && doubts[i] == '?';
        navtex_format.take(reader, 0,
                           &(rtty_event){.kind = RTTY_EVENT_CHARACTER,
                                         .time_s = CHARACTER_S * (double)i,
                                         .text = (char[]){text[i], '\0'},
                                         .confidence = is_doubtful ? 0.6 : 1});
    }
    navtex_format.destroy(reader);
    fclose(out);
    return sentences;
}

#define WARNING "ZCZC EA39\nUNLIT\nNNNN"
#define WITH_CODE "$CRNRX,001,001,00,EA39,,,,,,7,0,A,UNLIT^0D^0A*"
#define WITHOUT_CODE "$CRNRX,001,001,00,,,,,,,13,0,V,EA39^0D^0AUNLIT^0D^0A*"

static const struct {
    const char *text, *doubts, *sentence;
} headers[] = {
    {WARNING, "", WITH_CODE},
    {WARNING, "?", WITH_CODE},
    {WARNING, "ZCZC ?", WITHOUT_CODE},
    {WARNING, "ZCZC E?", WITHOUT_CODE},
    {WARNING, "ZCZC EA?", WITHOUT_CODE},
    {WARNING, "ZCZC EA3?", WITHOUT_CODE},
    {"ZCZC E*39\nUNLIT\nNNNN", "", "$CRNRX,001,001,00,,,,,,,13,1,V,E^2A39^0D^0AUNLIT^0D^0A*"},
    {"BUOY UNLIT\nNNNN", "", "$CRNRX,001,001,00,,,,,,,12,0,V,BUOY UNLIT^0D^0A*"},
};

START_TEST(only_a_sure_header_is_the_code_and_any_other_stays_in_the_text)
{
    char *sentences = sentences_of(headers[_i].text, headers[_i].doubts);
    ck_assert_msg(strstr(sentences, headers[_i].sentence) == sentences, "%s", sentences);
    free(sentences);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, only_a_sure_header_is_the_code_and_any_other_stays_in_the_text, 0,
                        COUNT_OF(headers));
}
